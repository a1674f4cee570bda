// Measurements of a sound.
import { RATE } from "./rack.js";

export const slice = (samples: Float32Array, from: number, to = Infinity, rate = RATE) =>
  samples.subarray(Math.round(from * rate), Math.min(samples.length, Math.round(to * rate)));

export const mean = (values: ArrayLike<number>) => Array.from(values).reduce((sum, x) => sum + x, 0) / values.length;
export const rms = (samples: Float32Array) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
export const peak = (samples: Float32Array) => samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
export const decibels = (ratio: number) => 20 * Math.log10(ratio);
export const cents = (hz: number, reference: number) => 1200 * Math.log2(hz / reference);
export const noteToHz = (note: number) => 440 * 2 ** ((note - 69) / 12);

/** The largest difference between two signals at any sample. */
export const gap = (a: Float32Array, b: Float32Array) =>
  a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0);

/** The largest change from one sample to the next: a click shows here. */
export const steepest = (samples: Float32Array) => gap(samples.subarray(1), samples);

/** The samples at which a gate rises. */
export function rises(gate: Float32Array) {
  const found: number[] = [];
  for (let i = 0; i < gate.length; i++) if (gate[i] >= 0.5 && !(gate[i - 1] >= 0.5)) found.push(i);
  return found;
}

function fft(re: Float64Array, im: Float64Array) {
  const size = re.length;
  for (let span = size / 2; span >= 1; span /= 2) {
    for (let k = 0; k < span; k++) {
      const cos = Math.cos((Math.PI * k) / span);
      const sin = -Math.sin((Math.PI * k) / span);
      for (let a = k; a < size; a += 2 * span) {
        const dRe = re[a] - re[a + span];
        const dIm = im[a] - im[a + span];
        re[a] += re[a + span];
        im[a] += im[a + span];
        re[a + span] = dRe * cos - dIm * sin;
        im[a + span] = dRe * sin + dIm * cos;
      }
    }
  }
}

/** Amplitudes under a Blackman-Harris window, scaled so that a sine at ±1 reads 1, and the width of a bin. */
export function spectrum(samples: Float32Array, rate = RATE) {
  const bits = Math.ceil(Math.log2(samples.length));
  const re = new Float64Array(2 ** bits);
  const im = new Float64Array(2 ** bits);
  for (let i = 0; i < samples.length; i++) {
    const w = (2 * Math.PI * i) / samples.length;
    re[i] = samples[i] * (0.35875 - 0.48829 * Math.cos(w) + 0.14128 * Math.cos(2 * w) - 0.01168 * Math.cos(3 * w));
  }
  fft(re, im);
  const amplitudes = Float64Array.from({ length: re.length / 2 }, (_, bin) => {
    let scrambled = 0;
    for (let bit = 0; bit < bits; bit++) scrambled = (scrambled << 1) | ((bin >> bit) & 1);
    return (2 * Math.hypot(re[scrambled], im[scrambled])) / (0.35875 * samples.length);
  });
  return { amplitudes, binHz: rate / re.length };
}

/** The strongest partial within a band, located between the bins. */
export function strongest(samples: Float32Array, { from = 10, to = Infinity, rate = RATE } = {}) {
  const { amplitudes, binHz } = spectrum(samples, rate);
  let best = Math.max(1, Math.ceil(from / binHz));
  for (let bin = best; bin < Math.min(to / binHz, amplitudes.length - 1); bin++) {
    if (amplitudes[bin] > amplitudes[best]) best = bin;
  }
  const [below, at, above] = [-1, 0, 1].map((step) => Math.log(amplitudes[best + step] + 1e-30));
  const shift = Math.max(-1, Math.min(1, (below - above) / (2 * (below - 2 * at + above)) || 0));
  return { hz: (best + shift) * binHz, amplitude: Math.exp(at - ((below - above) * shift) / 4) };
}

/** The mean power of the bins within a band, in decibels. */
export function bandDecibels(samples: Float32Array, from: number, to: number, rate = RATE) {
  const { amplitudes, binHz } = spectrum(samples, rate);
  const band = amplitudes.subarray(Math.ceil(from / binHz), Math.ceil(to / binHz));
  return 10 * Math.log10(mean(band.map((x) => x * x)));
}

/** The power-weighted mean frequency: how bright it is. */
export function centroid(samples: Float32Array, rate = RATE) {
  const { amplitudes, binHz } = spectrum(samples, rate);
  return (
    (binHz * amplitudes.reduce((sum, x, bin) => sum + bin * x * x, 0)) / amplitudes.reduce((sum, x) => sum + x * x, 0)
  );
}
