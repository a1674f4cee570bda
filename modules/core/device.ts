// Converts between the buses and a sound device's interleaved frames. It is done here because arithmetic on floats
// allocates in JavaScript until the code has warmed up.
import { clamp } from "../dsp/math";
import { BLOCK_SIZE } from "../dsp/rate";
import { CHANNELS, captureBus, masterBus } from "./buses";

/** All little-endian. The same numbers are in src/engine/dsp.ts. */
enum SampleFormat {
  Float32,
  Int16,
  /** In the low three bytes of four. */
  Int24,
  Int24Packed,
  Int32,
}

/** Room for a period of each direction. */
export const DEVICE_BUFFER_BYTES: i32 = 65536;
export const PLAYBACK_BUFFER = memory.data(DEVICE_BUFFER_BYTES, 16);
export const CAPTURE_BUFFER = memory.data(DEVICE_BUFFER_BYTES, 16);

function sampleBytes(format: SampleFormat): i32 {
  return format === SampleFormat.Int16 ? 2 : format === SampleFormat.Int24Packed ? 3 : 4;
}

function quantize(sample: f32, fullScale: f32): i32 {
  return i32(nearest(clamp(sample * fullScale, -fullScale, fullScale - 1)));
}

function encode(at: usize, format: SampleFormat, sample: f32): void {
  if (format === SampleFormat.Float32) store<f32>(at, sample);
  else if (format === SampleFormat.Int16) store<i16>(at, quantize(sample, 32768));
  else {
    const value = quantize(sample, 8388608);
    if (format !== SampleFormat.Int24Packed) store<i32>(at, format === SampleFormat.Int32 ? value << 8 : value);
    else {
      store<i16>(at, value);
      store<i8>(at, value >> 16, 2);
    }
  }
}

function decode(at: usize, format: SampleFormat): f32 {
  if (format === SampleFormat.Float32) return isFinite(load<f32>(at)) ? load<f32>(at) : 0;
  if (format === SampleFormat.Int16) return f32(load<i16>(at)) / 32768;
  if (format === SampleFormat.Int32) return f32(load<i32>(at) >> 8) / 8388608;
  return f32((i32(load<i8>(at, 2)) << 16) | load<u16>(at)) / 8388608;
}

/** Takes the next block's input from the capture buffer, from frame `first` on. A mono device feeds both sides. */
export function readCapture(format: SampleFormat, channels: i32, first: i32): void {
  const size = sampleBytes(format);
  for (let c = 0; c < CHANNELS; c++) {
    const bus = captureBus(c);
    const start = CAPTURE_BUFFER + usize((first * channels + min(c, channels - 1)) * size);
    for (let i = 0; i < BLOCK_SIZE; i++) bus[i] = decode(start + usize(i * channels * size), format);
  }
}

/** Puts the last block into the playback buffer, from frame `first` on. A mono device gets the mean of both sides. */
export function writePlayback(format: SampleFormat, channels: i32, first: i32): void {
  const size = sampleBytes(format);
  for (let i = 0; i < BLOCK_SIZE; i++) {
    const at = PLAYBACK_BUFFER + usize((first + i) * channels * size);
    if (channels === 1) encode(at, format, (masterBus(0)[i] + masterBus(1)[i]) * 0.5);
    else for (let c = 0; c < channels; c++) encode(at + usize(c * size), format, c < CHANNELS ? masterBus(c)[i] : 0);
  }
}
