// The kernel back ends, against a model of the system calls. Its numbers are written out, not taken from the drivers.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { KernelGpio } from "../../../hw/buses/kernel-gpio.js";
import { KernelSpi } from "../../../hw/buses/kernel-spi.js";
import { fixedBuffer, loadLibc } from "../../../hw/buses/libc.js";
import { Mcp3x08 } from "../../../hw/chips/mcp3x08.js";
import { Mcp3x08Model } from "../../../hw/sim/converters.js";
import { scratchFolder } from "../../support/rack.js";

const failure = (code: string) => Object.assign(new Error(code), { code });

/** `devices` gives a GPIO chip's label, an SPI chip's model, or the error of opening it. */
function fakeKernel(devices: Record<string, unknown>, busyPin = -1) {
  const open = new Map<number, unknown>();
  const memory: Buffer[] = [];
  const kernel = { open, requests: [], events: [] as Buffer[], speeds: new Set() };
  let last = 2;
  const hold = (thing) => open.set(++last, thing) && last;
  const pointedTo = (address: bigint, length: number) =>
    memory[Number(address >> 32n)].subarray(Number(address & 0xffffn)).subarray(0, length);

  function requestLines(request: Buffer) {
    const pins = Array.from({ length: request.readUInt32LE(560) }, (_, i) => request.readUInt32LE(4 * i));
    if (pins.includes(busyPin)) throw failure("EBUSY");
    const [flags, count, id, value, mask, queue] = [288, 296, 320, 328, 336, 564].map((at) => request.readUInt32LE(at));
    const flagsOf = (_, i) => (count && id === 1 && mask & (1 << i) ? value : flags);
    const lines = { pins, flags: pins.map(flagsOf), bits: id === 2 ? value & mask : 0, queue };
    kernel.requests.push(lines);
    request.writeInt32LE(hold(lines), 588);
  }

  /** The chip sees as one word all that is sent without its select rising. */
  function exchange(chip, transfers: Buffer, count: number) {
    for (let n = 0; n < count; n++) {
      const transfer = transfers.subarray(32 * n);
      expect(transfer[27]).toBe(n < count - 1 ? 1 : 0);
      const length = transfer.readUInt32LE(16);
      kernel.speeds.add(transfer.readUInt32LE(20));
      chip.transfer(
        pointedTo(transfer.readBigUInt64LE(0), length),
        pointedTo(transfer.readBigUInt64LE(8), length),
        length,
      );
    }
  }

  const libc = {
    list: () => Object.keys(devices),
    open(file: string) {
      const device = devices[path.basename(file)] ?? failure("ENOENT");
      if (device instanceof Error) throw device;
      return hold(device);
    },
    close: (descriptor: number) => expect(open.delete(descriptor)).toBe(true),
    ioctl(descriptor: number, request: number, argument: Buffer) {
      const device = open.get(descriptor);
      expect(argument.length).toBe((request >>> 16) & 0x3fff);
      if (request === 0x8044b401) argument.write(device, 32);
      else if (request === 0xc250b407) requestLines(argument);
      else if (request === 0xc010b40e) argument.writeUInt32LE(device.bits & argument.readUInt32LE(8), 0);
      else if (request === 0xc010b40f)
        device.bits ^= (device.bits ^ argument.readUInt32LE(0)) & argument.readUInt32LE(8);
      else if (request === 0xc100b405) {
        if (argument.readUInt32LE(64) === busyPin) argument.fill(1, 72, 73).write("w1-gpio", 32);
      } else if (request === 0x40016b01) expect(argument[0]).toBe(0);
      else if ((request & 0xc000ffff) === 0x40006b00) exchange(device, argument, argument.length / 32);
      else throw failure("ENOTTY");
    },
    readNow: (_descriptor: number, into: Buffer) => Buffer.concat(kernel.events.splice(0)).copy(into),
    addressOf: (buffer: Buffer) => BigInt(memory.push(buffer) - 1) << 32n,
  };
  const edge = (pin: number, rising: boolean, ns: bigint, sequence: number) => {
    const event = Buffer.alloc(48);
    event.writeBigUInt64LE(ns);
    for (const [i, word] of [rising ? 1 : 2, pin, sequence].entries()) event.writeUInt32LE(word, 8 + 4 * i);
    kernel.events.push(event);
  };
  return { ...kernel, libc, edge };
}

const PI_5 = { gpiochip0: "gpio-brcmstb@107d508500", gpiochip4: "pinctrl-rp1" };
const INPUTS = [
  { pin: 4, pullUp: true },
  { pin: 17, pullUp: false },
];
const OUTPUTS = [
  { pin: 12, high: false },
  { pin: 13, high: true },
];

describe("GPIO through the character device", () => {
  it("asks for both edges, pull-ups and a long queue, and drives outputs by their place in the request", () => {
    const { libc, requests, open } = fakeKernel(PI_5);
    const lines = new KernelGpio(libc, INPUTS, OUTPUTS);
    expect(requests).toMatchObject([
      { pins: [4, 17], flags: [0x134, 0x434], queue: 1024 },
      { pins: [12, 13], flags: [0x8, 0x8], bits: 0b10 },
    ]);
    lines.write(12, true);
    expect(requests[1].bits).toBe(0b11);
    requests[0].bits = 0b10;
    expect([lines.read(4), lines.read(17)]).toEqual([false, true]);
    lines.close();
    expect(open.size).toBe(0);
  });

  it("hands over edges in order of time, and counts those that the kernel dropped", () => {
    const { libc, edge } = fakeKernel(PI_5);
    const lines = new KernelGpio(libc, INPUTS, []);
    const seen = [];
    edge(4, false, 2_000_000n, 1);
    edge(17, true, 1_500_000n, 2);
    expect(lines.drain((...event) => seen.push(event))).toBe(0);
    expect(seen).toEqual([
      [17, true, 1.5],
      [4, false, 2],
    ]);
    edge(4, true, 3_000_000n, 6);
    expect([lines.drain(() => {}), lines.drain(() => {})]).toEqual([3, 0]);
  });

  it.each([
    [{ gpiochip0: "gpio-brcmstb@107d508500" }, -1, "Is this a Raspberry Pi?"],
    [{ gpiochip0: failure("EACCES") }, -1, "usermod -aG gpio"],
    [PI_5, 13, 'Pin 13 is in use by "w1-gpio".'],
  ])("refuses %j with pin %d busy, and leaves nothing open", (devices, busyPin, message) => {
    const { libc, open } = fakeKernel(devices, busyPin);
    expect(() => new KernelGpio(libc, INPUTS, OUTPUTS)).toThrow(message);
    expect(open.size).toBe(0);
  });
});

describe("SPI through spidev", () => {
  it("converts several channels in one call, with the chip select rising between them", () => {
    const { libc, speeds } = fakeKernel({ "spidev0.1": new Mcp3x08Model(12, (channel) => 512 * channel) });
    const adc = new Mcp3x08(new KernelSpi(libc, 0, 1, 1e6), "MCP3208", [1, 2, 7]);
    expect([...adc.read()]).toEqual([1 / 8, 2 / 8, 7 / 8]);
    expect([...speeds]).toEqual([1e6]);
  });

  it("says how to turn the bus on", () => {
    expect(() => new KernelSpi(fakeKernel({}).libc, 0, 0, 1e6)).toThrow(/spidev0\.0 is missing.*dtparam=spi=on/);
  });
});

it.runIf(process.platform === "linux")("makes real system calls, and names their errors", () => {
  const libc = loadLibc();
  const file = path.join(scratchFolder(), "device");
  expect(() => libc.open(file)).toThrow("ENOENT");
  fs.writeFileSync(file, "edge");
  const descriptor = libc.open(file);
  const buffer = fixedBuffer(68);
  expect(buffer.toString("utf8", 0, libc.readNow(descriptor, buffer))).toBe("edge");
  expect(() => libc.ioctl(descriptor, 0x8044b401, buffer)).toThrow(/ENOTTY|ENOSYS|EINVAL/);
  expect(libc.addressOf(buffer.subarray(3)) - libc.addressOf(buffer)).toBe(3n);
  libc.close(descriptor);
});
