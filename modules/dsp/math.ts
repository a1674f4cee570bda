import { samplePeriod } from "./rate";

export const PI: f32 = Mathf.PI;
export const TWO_PI: f32 = 2 * Mathf.PI;
export const LOG2_E: f32 = Mathf.LOG2E;

/** Anything smaller is silence (-300 dB), and far enough above the denormals that its square is not one. */
export const TINY: f32 = 1e-15;

// The built-in `min` and `max` of floats must order NaNs and zeros, which takes several times as long as these.

export function lesser(a: f32, b: f32): f32 {
  return a < b ? a : b;
}

export function greater(a: f32, b: f32): f32 {
  return a > b ? a : b;
}

/** Holds `x` within a range. NaN becomes `low`. */
export function clamp(x: f32, low: f32, high: f32): f32 {
  return lesser(greater(x, low), high);
}

export function lerp(from: f32, to: f32, amount: f32): f32 {
  return from + (to - from) * amount;
}

/** Eases 0 to 1 with no slope at either end. */
export function smoothstep(x: f32): f32 {
  return x * x * (3 - 2 * x);
}

/** Zeroes a decaying state before it turns denormal: WebAssembly has no flush-to-zero. Once a block is enough. */
export function flush(x: f32): f32 {
  return abs(x) < TINY ? 0 : x;
}

/** 2^f for f within ±0.5: the Taylor series, to a relative error of 2e-7. */
export const EXP2_1: f32 = Mathf.LN2;
export const EXP2_2: f32 = 0.24022651;
export const EXP2_3: f32 = 0.05550411;
export const EXP2_4: f32 = 0.00961813;
export const EXP2_5: f32 = 0.00133336;
export const EXP2_6: f32 = 0.00015404;

/** 2 to the power of `x`, which is held within ±126. */
export function exp2(x: f32): f32 {
  const held = clamp(x, -126, 126);
  const whole = nearest(held);
  const f = held - whole;
  const fraction: f32 = 1 + f * (EXP2_1 + f * (EXP2_2 + f * (EXP2_3 + f * (EXP2_4 + f * (EXP2_5 + f * EXP2_6)))));
  return fraction * reinterpret<f32>((i32(whole) + 127) << 23);
}

export function exp(x: f32): f32 {
  return exp2(x * LOG2_E);
}

export function semitonesToRatio(semitones: f32): f32 {
  return exp2(semitones * (1.0 / 12));
}

/** Note 69 is 440 Hz. */
export function noteToHz(note: f32): f32 {
  return 440 * semitonesToRatio(note - 69);
}

export function hzToNote(hz: f32): f32 {
  return 69 + 12 * Mathf.log2(greater(hz, TINY) / 440);
}

/** sin(2πx) for x within ±0.25: an odd polynomial, good to -130 dB. */
export const SINE_1: f32 = 6.28318516;
export const SINE_3: f32 = -41.34165503;
export const SINE_5: f32 = 81.60100407;
export const SINE_7: f32 = -76.54978229;
export const SINE_9: f32 = 39.53670607;

/** The sine of a phase given in cycles. */
export function sine(cycles: f32): f32 {
  const fromPeak: f32 = cycles - 0.25;
  const x: f32 = 0.25 - abs(fromPeak - nearest(fromPeak));
  const x2 = x * x;
  return x * (SINE_1 + x2 * (SINE_3 + x2 * (SINE_5 + x2 * (SINE_7 + x2 * SINE_9))));
}

/** The cosine of a phase given in cycles. */
export function cosine(cycles: f32): f32 {
  return sine(cycles + 0.25);
}

/** tan(πf) for a frequency in cycles a sample, held below Nyquist: the gain of a prewarped integrator. */
export function prewarp(frequency: f32): f32 {
  // A Padé approximant, which unlike sine over cosine keeps its relative precision at the lowest frequencies.
  const x = PI * clamp(frequency, 0, 0.49);
  const x2 = x * x;
  return (x * (945 + x2 * (x2 - 105))) / (945 + x2 * (15 * x2 - 420));
}

/** Like tanh: unity gain at zero, and flat at ±1 from ±3 on. */
export function saturate(x: f32): f32 {
  const held = clamp(x, -3, 3);
  return (held * (27 + held * held)) / (27 + 9 * held * held);
}

/** What a state is multiplied by each sample to fall to 1/e in the given time. */
export function decayPerSample(seconds: f32): f32 {
  return exp(-samplePeriod / seconds);
}
