import fs from "node:fs";
import { printable } from "../../rack/names.js";
import { UserError } from "../../rack/problems.js";

type Decode = (bytes: Buffer, at: number) => number;

const INTEGER_TAG = 1;
const FLOAT_TAG = 3;
const EXTENSIBLE_TAG = 0xfffe;
/** What a program writes for a length when it streams and cannot come back. */
const UNKNOWN_LENGTH = 0x7fff0000;
const READ_BYTES = 1 << 18;

/** By format tag and bits. */
const DECODERS: Record<string, Decode> = {
  [`${INTEGER_TAG}/8`]: (bytes, at) => (bytes.readUInt8(at) - 128) / 128,
  [`${INTEGER_TAG}/16`]: (bytes, at) => bytes.readInt16LE(at) / 2 ** 15,
  [`${INTEGER_TAG}/24`]: (bytes, at) => bytes.readIntLE(at, 3) / 2 ** 23,
  [`${INTEGER_TAG}/32`]: (bytes, at) => bytes.readInt32LE(at) / 2 ** 31,
  [`${FLOAT_TAG}/32`]: (bytes, at) => bytes.readFloatLE(at),
  [`${FLOAT_TAG}/64`]: (bytes, at) => bytes.readDoubleLE(at),
};

interface Layout {
  readonly sampleRate: number;
  readonly channels: number;
  readonly frameBytes: number;
  readonly decode: Decode;
}

/** Streams one channel of a WAV file, counted from 0. Its last channel stands for any that it lacks. */
export class WavReader {
  readonly sampleRate: number;
  readonly frames: number;
  /** The file ends before its header says that it does. What is there is read. */
  readonly cutShort: boolean;

  private readonly descriptor: number;
  private readonly layout: Layout;
  private readonly dataStart: number;
  private position = 0;
  private buffered: Buffer = Buffer.alloc(0);
  private offset = 0;

  constructor(
    private readonly file: string,
    private readonly channel = 0,
  ) {
    this.descriptor = fs.openSync(file, "r");
    try {
      const { layout, start, length } = this.readHeader();
      const present = fs.fstatSync(this.descriptor).size - start;
      this.layout = layout;
      this.sampleRate = layout.sampleRate;
      this.dataStart = start;
      this.cutShort = length > present && length < UNKNOWN_LENGTH;
      this.frames = Math.floor((length === 0 ? present : Math.min(length, present)) / layout.frameBytes);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Fills `out` with the next samples: zeros after the end, and in place of any that is not finite. */
  read(out: Float32Array): void {
    const { channels, frameBytes, decode } = this.layout;
    const within = (Math.min(this.channel, channels - 1) * frameBytes) / channels;
    const count = Math.min(out.length, this.frames - this.position);
    for (let i = 0; i < count; i++, this.position++, this.offset += frameBytes) {
      if (this.offset >= this.buffered.length) {
        this.buffered = this.bytesAt(
          this.dataStart + this.position * frameBytes,
          frameBytes * Math.ceil(READ_BYTES / frameBytes),
        );
        this.offset = 0;
      }
      const sample = Math.fround(decode(this.buffered, this.offset + within));
      out[i] = Number.isFinite(sample) ? sample : 0;
    }
    out.fill(0, count);
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }

  private bytesAt(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, fs.readSync(this.descriptor, bytes, 0, length, position));
  }

  private fail(position: number, cause: string): never {
    throw new UserError(`${printable(this.file)}: at byte ${position}: ${cause}`);
  }

  private readHeader(): { layout: Layout; start: number; length: number } {
    if (!/^(RIFF|RF64|BW64).{4}WAVE$/s.test(this.bytesAt(0, 12).toString("latin1"))) {
      this.fail(0, "This is not a WAV file. Export the sound as WAV.");
    }
    let layout: Layout | undefined;
    for (let at = 12; ; ) {
      const chunk = this.bytesAt(at, 8);
      const id = chunk.toString("latin1", 0, 4);
      if (chunk.length < 8 || !/^[ -~]{4}$/.test(id)) this.fail(at, "There are no samples in it. Was it cut short?");
      const length = chunk.readUInt32LE(4);
      if (id === "fmt ") layout = this.readFormat(this.bytesAt(at + 8, Math.min(length, 40)), at);
      if (id === "data")
        return { layout: layout ?? this.fail(at, "Its samples come before their format."), start: at + 8, length };
      at += 8 + length + (length % 2);
    }
  }

  private readFormat(format: Buffer, at: number): Layout {
    const extensible = format.length >= 2 && format.readUInt16LE(0) === EXTENSIBLE_TAG;
    if (format.length < (extensible ? 26 : 16)) this.fail(at, "Its format is incomplete. Was it cut short?");
    const tag = format.readUInt16LE(extensible ? 24 : 0);
    const channels = format.readUInt16LE(2);
    const sampleRate = format.readUInt32LE(4);
    const frameBytes = format.readUInt16LE(12);
    if (channels === 0 || sampleRate < 1000 || sampleRate > 768_000) {
      this.fail(at, `Its format is damaged: ${channels} channels at ${sampleRate} Hz.`);
    }
    // Samples of an odd width, such as 20 bits, fill the top of a whole number of bytes.
    const decode = DECODERS[`${tag}/${(8 * frameBytes) / channels}`];
    if (decode) return { sampleRate, channels, frameBytes, decode };
    const found = `format ${tag} at ${format.readUInt16LE(14)} bits`;
    return this.fail(
      at,
      `Its samples (${found}) are compressed or unknown. Export it as 16, 24 or 32-bit PCM or float.`,
    );
  }
}
