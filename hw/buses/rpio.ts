// GPIO and SPI through the package rpio, which writes the processor's registers. Only one thread of a process can
// load it. Its I2C is never used: that would go behind the back of the kernel, which drives the codec on the same bus.
import fs from "node:fs";
import { printable, quote } from "../../src/rack/names.js";
import { messageOf, UserError } from "../../src/rack/problems.js";
import { type GpioLines, type InputPin, monotonicMs, type OutputPin, type SpiDevice } from "./buses.js";
import { loadPackage } from "./libc.js";

export interface RpioPackage {
  readonly INPUT: number;
  readonly OUTPUT: number;
  readonly PULL_UP: number;
  readonly PULL_OFF: number;
  readonly PIN_PRESERVE: number;
  on(event: "warn", listener: (message: string) => void): void;
  init(options: { mapping: "gpio"; gpiomem: boolean; close_on_exit: boolean }): void;
  open(pin: number, mode: number, pullOrLevel: number): void;
  read(pin: number): number;
  write(pin: number, level: number): void;
  close(pin: number, reset?: number): void;
  spiBegin(): void;
  spiSetDataMode(mode: number): void;
  spiSetClockDivider(divider: number): void;
  spiChipSelect(select: number): void;
  spiTransfer(send: Buffer, receive: Buffer, length: number): void;
  spiEnd(): void;
}

export interface RpioHost {
  /** As the device tree names the machine, or nothing. */
  readonly model: string;
  readonly root: boolean;
  load(): RpioPackage;
}

/** The Pi 4's, which is the fastest, so that no model clocks a chip too quickly. */
const CORE_CLOCK_HZ = 500e6;
const MODEL_FILE = "/proc/device-tree/model";
const INSTEAD = 'Use the back end "kernel".';

function thisHost(): RpioHost {
  const model = fs.existsSync(MODEL_FILE) ? fs.readFileSync(MODEL_FILE, "utf8").replaceAll("\0", "") : "";
  return { model, root: process.geteuid?.() === 0, load: () => loadPackage("rpio") };
}

export class Rpio {
  private readonly rpio: RpioPackage;
  private spiUsers = 0;

  constructor(forSpi: boolean, { model, root, load }: RpioHost = thisHost()) {
    // It takes a Pi 5 for an earlier one, and on anything that it does not know it pretends to work.
    if (/^Raspberry Pi (Compute Module )?5/.test(model))
      throw new UserError(`rpio cannot drive a ${model}. ${INSTEAD}`);
    const pretence = new UserError(
      `rpio does not know this machine (${model ? quote(model) : "not a Raspberry Pi"}), and would only pretend. ${INSTEAD}`,
    );
    if (!model.startsWith("Raspberry Pi ")) throw pretence;
    if (forSpi && !root) throw new UserError(`rpio's SPI works only for root. ${INSTEAD}`);

    this.rpio = load();
    let mocked = false;
    this.rpio.on("warn", (message) => {
      mocked ||= message.includes("mock");
    });
    this.attempt(() => this.rpio.init({ mapping: "gpio", gpiomem: !forSpi, close_on_exit: false }));
    if (mocked) throw pretence;
  }

  /** Edges are found by looking at the levels, as rpio's own watching needs an event loop and has no times either. */
  gpio(inputs: readonly InputPin[], outputs: readonly OutputPin[]): GpioLines {
    const { rpio } = this;
    this.attempt(() => {
      for (const { pin, pullUp } of inputs) rpio.open(pin, rpio.INPUT, pullUp ? rpio.PULL_UP : rpio.PULL_OFF);
      for (const { pin, high } of outputs) rpio.open(pin, rpio.OUTPUT, Number(high));
    });
    const watched = inputs.map(({ pin }) => ({ pin, level: rpio.read(pin) }));
    return {
      read: (pin) => rpio.read(pin) !== 0,
      write: (pin, high) => rpio.write(pin, Number(high)),
      drain(listener) {
        for (const input of watched) {
          const before = input.level;
          input.level = rpio.read(input.pin);
          if (input.level !== before) listener(input.pin, input.level !== 0, monotonicMs());
        }
        return 0;
      },
      close() {
        for (const { pin } of [...inputs, ...outputs]) rpio.close(pin, rpio.PIN_PRESERVE);
      },
    };
  }

  spi(bus: number, select: number, speedHz: number): SpiDevice {
    const { rpio } = this;
    if (bus !== 0) throw new UserError(`rpio has SPI bus 0 only, not ${bus}. ${INSTEAD}`);
    if (this.spiUsers++ === 0) this.attempt(() => rpio.spiBegin());
    rpio.spiSetDataMode(0);
    const divider = 2 * Math.ceil(CORE_CLOCK_HZ / speedHz / 2);
    const wordOf = (bytes: Uint8Array, at: number, length: number): Buffer =>
      Buffer.from(bytes.buffer, bytes.byteOffset + at, length);
    return {
      transfer(send, receive, wordBytes) {
        rpio.spiChipSelect(select);
        rpio.spiSetClockDivider(divider);
        for (let at = 0; at < send.length; at += wordBytes) {
          rpio.spiTransfer(wordOf(send, at, wordBytes), wordOf(receive, at, wordBytes), wordBytes);
        }
      },
      close: () => {
        if (--this.spiUsers === 0) rpio.spiEnd();
      },
    };
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw new UserError(`rpio failed: ${printable(messageOf(error))}. Join the group "gpio", or else: ${INSTEAD}`);
    }
  }
}
