// GPIO through the package onoff, and so through sysfs. It kills the process if a worker uses it, so it runs on the
// main thread, and a relay carries its edges to the thread that scans.
import fs from "node:fs";
import path from "node:path";
import { isMainThread } from "node:worker_threads";
import { UserError } from "../../src/rack/problems.js";
import { PIN_COUNT } from "../boards/board.js";
import { type GpioLines, type InputPin, monotonicMs, type OutputPin } from "./buses.js";
import { HEADER_CHIP_LABELS, noHeaderChip } from "./kernel-gpio.js";
import { codeOf, deviceError, loadPackage, requireLinux } from "./libc.js";
import { drainEdges, type EdgeQueue, newEdgeQueue, pushEdge, sharedInts } from "./shared.js";

const SYSFS = "/sys/class/gpio";

interface OnoffPin {
  readSync(): number;
  writeSync(level: number): void;
  watch(listener: (error: Error | null | undefined, level: number) => void): void;
  unexport(): void;
}

export interface OnoffPackage {
  Gpio: new (line: number, direction: "in" | "high" | "low", edge?: "both") => OnoffPin;
}

/** It can be sent to a worker. */
export interface GpioRelay {
  readonly edges: EdgeQueue;
  readonly levels: Int32Array;
}

export interface OnoffOptions {
  readonly labels?: readonly string[] | undefined;
  readonly sysfs?: string;
  readonly load?: () => OnoffPackage;
}

/** The number that sysfs gives to pin 0. It has been 0, 399, 512 and 571. */
function findBase(sysfs: string, labels: readonly string[]): number {
  if (!fs.existsSync(sysfs)) throw new UserError(`onoff needs ${sysfs}, which is missing. Use the back end "kernel".`);
  const read = (chip: string, file: string): string => fs.readFileSync(path.join(sysfs, chip, file), "utf8").trim();
  const chip = fs
    .readdirSync(sysfs)
    .find((name) => name.startsWith("gpiochip") && labels.includes(read(name, "label")));
  if (!chip) throw noHeaderChip(labels);
  return Number(read(chip, "base"));
}

export class OnoffGpio {
  readonly relay: GpioRelay = { edges: newEdgeQueue(), levels: sharedInts(PIN_COUNT) };
  private readonly pins = new Map<number, OnoffPin>();

  constructor(inputs: readonly InputPin[], outputs: readonly OutputPin[], options: OnoffOptions = {}) {
    const { labels = HEADER_CHIP_LABELS, sysfs = SYSFS, load } = options;
    if (!load && !isMainThread) throw new Error("onoff can run on the main thread only.");
    if (!load) requireLinux("onoff");
    const base = findBase(sysfs, labels);
    const { Gpio } = load?.() ?? loadPackage<OnoffPackage>("onoff");
    const open = (pin: number, direction: "in" | "high" | "low", edge?: "both"): OnoffPin => {
      try {
        const opened = new Gpio(base + pin, direction, edge);
        this.pins.set(pin, opened);
        return opened;
      } catch (error) {
        this.close();
        if (codeOf(error) !== "EBUSY") throw deviceError(error, `${sysfs}/gpio${base + pin}`, "gpio", "");
        throw new UserError(`Pin ${pin} is in use. Stop the program or overlay that has it, or choose another pin.`);
      }
    };

    for (const { pin, high } of outputs) open(pin, high ? "high" : "low");
    for (const { pin } of inputs) {
      const input = open(pin, "in", "both");
      this.relay.levels[pin] = input.readSync();
      input.watch((error, level) => {
        if (error) return;
        this.relay.levels[pin] = level;
        pushEdge(this.relay.edges, pin, level === 1, monotonicMs());
      });
    }
  }

  write(pin: number, high: boolean): void {
    this.pins.get(pin)?.writeSync(Number(high));
  }

  close(): void {
    for (const pin of this.pins.values()) pin.unexport();
    this.pins.clear();
  }
}

/** The scanning thread's end of a relay. `write` has to reach `OnoffGpio.write` on the main thread. */
export function relayedLines({ edges, levels }: GpioRelay, write: GpioLines["write"]): GpioLines {
  return { read: (pin) => levels[pin] === 1, write, drain: (listener) => drainEdges(edges, listener), close() {} };
}
