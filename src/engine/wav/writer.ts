import fs from "node:fs";

/** 32 bits are floating point; the others are integers. */
export type WavBits = 16 | 24 | 32;

export interface WavFormat {
  readonly channels: number;
  readonly sampleRate: number;
  readonly bits: WavBits;
}

const INTEGER_TAG = 1;
const FLOAT_TAG = 3;
const HEADER_BYTES = 44;
const FLOAT_HEADER_BYTES = 58;

/** A WAV file counts its bytes in 32 bits. */
export function mostWavFrames({ channels, bits }: WavFormat): number {
  return Math.floor((2 ** 32 - 2 - FLOAT_HEADER_BYTES) / ((channels * bits) / 8));
}

function header({ channels, sampleRate, bits }: WavFormat, frames: number): Buffer {
  const float = bits === 32;
  const bytes = Buffer.alloc(float ? FLOAT_HEADER_BYTES : HEADER_BYTES);
  const frameBytes = (channels * bits) / 8;
  const dataBytes = frames * frameBytes;
  bytes.write("RIFF");
  bytes.writeUInt32LE(bytes.length - 8 + dataBytes + (dataBytes % 2), 4);
  bytes.write("WAVEfmt ", 8);
  bytes.writeUInt32LE(float ? 18 : 16, 16);
  bytes.writeUInt16LE(float ? FLOAT_TAG : INTEGER_TAG, 20);
  bytes.writeUInt16LE(channels, 22);
  bytes.writeUInt32LE(sampleRate, 24);
  bytes.writeUInt32LE(sampleRate * frameBytes, 28);
  bytes.writeUInt16LE(frameBytes, 32);
  bytes.writeUInt16LE(bits, 34);
  if (float) {
    bytes.write("fact", 38);
    bytes.writeUInt32LE(4, 42);
    bytes.writeUInt32LE(frames, 46);
  }
  bytes.write("data", bytes.length - 8);
  bytes.writeUInt32LE(dataBytes, bytes.length - 4);
  return bytes;
}

function interleave(channels: readonly Float32Array[], out: Float32Array): Float32Array {
  const stride = channels.length;
  for (const [c, samples] of channels.entries()) {
    for (let i = 0, at = c; i < samples.length; i++, at += stride) out[at] = samples[i] as number;
  }
  return out;
}

function encode(samples: Float32Array, bits: WavBits): Uint8Array {
  if (bits === 32) return new Uint8Array(samples.buffer, 0, samples.byteLength);
  const size = bits / 8;
  const fullScale = 2 ** (bits - 1);
  const bytes = Buffer.allocUnsafe(samples.length * size);
  for (let i = 0; i < samples.length; i++) {
    const value = Math.round((samples[i] as number) * fullScale) || 0;
    bytes.writeIntLE(Math.max(-fullScale, Math.min(fullScale - 1, value)), i * size, size);
  }
  return bytes;
}

/** Streams a WAV file to disk. */
export class WavWriter {
  frames = 0;
  private readonly descriptor: number;
  private room = new Float32Array();

  /** The header promises `promised` frames. If that many are written it is never revisited, so a pipe will do. */
  constructor(
    file: string,
    private readonly format: WavFormat,
    private promised = 0,
  ) {
    this.descriptor = fs.openSync(file, "w");
    fs.writeFileSync(this.descriptor, header(format, promised));
  }

  write(channels: readonly Float32Array[]): void {
    const frames = channels[0]?.length ?? 0;
    const count = frames * channels.length;
    if (this.room.length < count) this.room = new Float32Array(count);
    fs.writeFileSync(this.descriptor, encode(interleave(channels, this.room.subarray(0, count)), this.format.bits));
    this.frames += frames;
  }

  /** Makes the header tell what has been written so far. */
  updateHeader(): void {
    if (this.promised === this.frames) return;
    fs.writeSync(this.descriptor, header(this.format, this.frames), 0, undefined, 0);
    this.promised = this.frames;
  }

  /** Makes what has been written survive a power cut. The samples go first, so the header never promises too many. */
  sync(): void {
    fs.fdatasyncSync(this.descriptor);
    this.updateHeader();
    fs.fdatasyncSync(this.descriptor);
  }

  close(): void {
    try {
      this.updateHeader();
      const odd = (this.frames * this.format.channels * this.format.bits) % 16 !== 0;
      if (odd) fs.writeFileSync(this.descriptor, Buffer.alloc(1));
    } finally {
      fs.closeSync(this.descriptor);
    }
  }
}
