// GPIO through the kernel's character device, version 2. The numbers are those of linux/gpio.h.
import { printable, quote } from "../../src/rack/names.js";
import { messageOf, UserError } from "../../src/rack/problems.js";
import type { EdgeListener, GpioLines, InputPin, OutputPin } from "./buses.js";
import { codeOf, deviceError, fixedBuffer, type Libc } from "./libc.js";

/** The header's chip on a Pi 3 or Zero 2, a Pi 4 and a Pi 5. Its number varies, and another chip holds power lines. */
export const HEADER_CHIP_LABELS: readonly string[] = ["pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1"];

const CHIP_INFO = { ioctl: 0x8044b401, bytes: 68, label: 32 } as const;
const LINE_INFO = { ioctl: 0xc100b405, bytes: 256, consumer: 32, offset: 64, flags: 72 } as const;
const REQUEST = {
  ioctl: 0xc250b407,
  bytes: 592,
  consumer: 256,
  flags: 288,
  attributeCount: 296,
  attributeId: 320,
  attributeValue: 328,
  attributeMask: 336,
  lineCount: 560,
  eventBufferSize: 564,
  descriptor: 588,
} as const;
const VALUES = { get: 0xc010b40e, set: 0xc010b40f, bytes: 16, mask: 8 } as const;
const EVENT = { bytes: 48, id: 8, offset: 12, sequence: 16, rising: 1 } as const;
const FLAG = { used: 0x1, input: 0x4, output: 0x8, edges: 0x30, pullUp: 0x100, noBias: 0x400 } as const;
const ATTRIBUTE = { flags: 1, outputValues: 2 } as const;

const NAME_BYTES = 32;
/** The most that the kernel grants. Its default is 16 a line. */
const QUEUED_EVENTS = 1024;

const textAt = (buffer: Buffer, at: number): string =>
  buffer.toString("utf8", at, at + NAME_BYTES).split("\0")[0] ?? "";

/** Bit `i` stands for the `i`th line of a request. */
const bitsOf = (flags: readonly boolean[]): number => flags.reduce((bits, flag, i) => bits | (Number(flag) << i), 0);

export function noHeaderChip(labels: readonly string[]): UserError {
  return new UserError(
    `No GPIO chip is labelled ${labels.map(quote).join(" or ")}. Is this a Raspberry Pi? ` +
      'To play without one, use "--board sim".',
  );
}

function openChip(libc: Libc, labels: readonly string[]): number {
  let refusal: UserError | undefined;
  for (const name of libc.list("/dev").filter((entry) => /^gpiochip\d+$/.test(entry))) {
    let chip: number | undefined;
    try {
      chip = libc.open(`/dev/${name}`);
      const info = fixedBuffer(CHIP_INFO.bytes);
      libc.ioctl(chip, CHIP_INFO.ioctl, info);
      if (labels.includes(textAt(info, CHIP_INFO.label))) return chip;
    } catch (error) {
      refusal ??= deviceError(error, `/dev/${name}`, "gpio", "");
    }
    if (chip !== undefined) libc.close(chip);
  }
  throw refusal ?? noHeaderChip(labels);
}

interface Request {
  readonly pins: readonly number[];
  readonly flags: number;
  /** What differs for the lines in `mask`. */
  readonly attribute: { readonly id: number; readonly value: number; readonly mask: number };
}

function explainRefusal(libc: Libc, chip: number, pins: readonly number[], error: unknown): UserError {
  for (const pin of codeOf(error) === "EBUSY" ? pins : []) {
    const info = fixedBuffer(LINE_INFO.bytes);
    info.writeUInt32LE(pin, LINE_INFO.offset);
    libc.ioctl(chip, LINE_INFO.ioctl, info);
    if (!(info.readUInt32LE(LINE_INFO.flags) & FLAG.used)) continue;
    const user = quote(textAt(info, LINE_INFO.consumer) || "kernel");
    return new UserError(`Pin ${pin} is in use by ${user}. Stop that program or overlay, or choose another pin.`);
  }
  return new UserError(`The kernel refused pins ${pins.join(", ")}: ${printable(messageOf(error))}`);
}

function requestLines(libc: Libc, chip: number, { pins, flags, attribute }: Request): number | undefined {
  if (pins.length === 0) return undefined;
  const request = fixedBuffer(REQUEST.bytes);
  for (const [i, pin] of pins.entries()) request.writeUInt32LE(pin, 4 * i);
  request.write("golem", REQUEST.consumer);
  request.writeUInt32LE(flags, REQUEST.flags);
  request.writeUInt32LE(1, REQUEST.attributeCount);
  request.writeUInt32LE(attribute.id, REQUEST.attributeId);
  request.writeUInt32LE(attribute.value, REQUEST.attributeValue);
  request.writeUInt32LE(attribute.mask, REQUEST.attributeMask);
  request.writeUInt32LE(pins.length, REQUEST.lineCount);
  request.writeUInt32LE(QUEUED_EVENTS, REQUEST.eventBufferSize);
  try {
    libc.ioctl(chip, REQUEST.ioctl, request);
  } catch (error) {
    throw explainRefusal(libc, chip, pins, error);
  }
  return request.readInt32LE(REQUEST.descriptor);
}

/** The kernel stamps and queues every edge, so none is lost or moved by being collected late. */
export class KernelGpio implements GpioLines {
  private readonly inputPins: readonly number[];
  private readonly outputPins: readonly number[];
  private readonly inputs: number | undefined;
  private readonly outputs: number | undefined;
  private readonly values = fixedBuffer(VALUES.bytes);
  private readonly events = fixedBuffer(QUEUED_EVENTS * EVENT.bytes);
  private sequence = 0;

  constructor(
    private readonly libc: Libc,
    inputs: readonly InputPin[],
    outputs: readonly OutputPin[],
    labels = HEADER_CHIP_LABELS,
  ) {
    this.inputPins = inputs.map(({ pin }) => pin);
    this.outputPins = outputs.map(({ pin }) => pin);
    const chip = openChip(libc, labels);
    try {
      // The kernel's debouncing is not asked for, as it would swallow short pulses and delay the times.
      const watched = FLAG.input | FLAG.edges;
      this.inputs = requestLines(libc, chip, {
        pins: this.inputPins,
        flags: watched | FLAG.noBias,
        attribute: {
          id: ATTRIBUTE.flags,
          value: watched | FLAG.pullUp,
          mask: bitsOf(inputs.map((each) => each.pullUp)),
        },
      });
      this.outputs = requestLines(libc, chip, {
        pins: this.outputPins,
        flags: FLAG.output,
        attribute: {
          id: ATTRIBUTE.outputValues,
          value: bitsOf(outputs.map(({ high }) => high)),
          mask: bitsOf(outputs.map(() => true)),
        },
      });
    } catch (error) {
      this.close();
      throw error;
    } finally {
      libc.close(chip);
    }
  }

  read(pin: number): boolean {
    return this.exchange(this.inputs, VALUES.get, this.inputPins.indexOf(pin), false);
  }

  write(pin: number, high: boolean): void {
    this.exchange(this.outputs, VALUES.set, this.outputPins.indexOf(pin), high);
  }

  drain(listener: EdgeListener): number {
    const { events } = this;
    const bytes = this.inputs === undefined ? 0 : this.libc.readNow(this.inputs, events);
    if (bytes === 0) return 0;
    const edges: Parameters<EdgeListener>[] = [];
    const before = this.sequence;
    for (let at = 0; at < bytes; at += EVENT.bytes) {
      const high = events.readUInt32LE(at + EVENT.id) === EVENT.rising;
      edges.push([events.readUInt32LE(at + EVENT.offset), high, Number(events.readBigUInt64LE(at)) / 1e6]);
      const sequence = events.readInt32LE(at + EVENT.sequence);
      if (((sequence - this.sequence) | 0) > 0) this.sequence = sequence;
    }
    // Each line has its own interrupt thread, so neighbours can be queued out of order.
    for (const edge of edges.sort((a, b) => a[2] - b[2])) listener(...edge);
    return Math.max(0, ((this.sequence - before) | 0) - edges.length);
  }

  close(): void {
    for (const lines of [this.inputs, this.outputs]) if (lines !== undefined) this.libc.close(lines);
  }

  private exchange(lines: number | undefined, request: number, index: number, high: boolean): boolean {
    if (lines === undefined || index < 0) throw new RangeError("That pin was not requested.");
    this.values.writeUInt32LE(Number(high) << index, 0);
    this.values.writeUInt32LE(1 << index, VALUES.mask);
    this.libc.ioctl(lines, request, this.values);
    return (this.values.readUInt32LE(0) & (1 << index)) !== 0;
  }
}
