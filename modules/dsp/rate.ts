/** Samples in a block. One bit of a `u32` stands for each, which gates rely on. */
export const BLOCK_SIZE: i32 = 32;

/** The same. The build unrolls `for (let i = 0; i < WHOLE_BLOCK; i += 4)`, so keep that for small, hot loops. */
export const WHOLE_BLOCK: i32 = BLOCK_SIZE;

/** In hertz; fixed before the first module is made. */
export let sampleRate: f32 = 48000;

/** Seconds a sample: multiply hertz by it to get cycles a sample. */
export let samplePeriod: f32 = 1.0 / 48000;

/** Globals belong to one instance, so both the control and the audio instance call this. */
export function setSampleRate(hz: f32): void {
  sampleRate = hz;
  samplePeriod = 1 / hz;
}

/** The whole number of blocks nearest to a duration, and at least one. */
export function blocksIn(seconds: f32): i32 {
  return max(1, i32((seconds * sampleRate) / f32(BLOCK_SIZE) + 0.5));
}
