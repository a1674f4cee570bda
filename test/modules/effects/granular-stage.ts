// Ways to drive and measure CloudsGranular.
import { cents, spectrum, strongest } from "../../support/measure.js";
import { RATE, solo } from "../../support/rack.js";
import { signal } from "../../support/signals.js";

/** Each mode, with the density at which it sounds plainest. */
export const PLAIN = {
  granular: { mode: "granular", density: 0.7 },
  stretch: { mode: "stretch", density: 0 },
  "looping-delay": { mode: "looping-delay", density: 0 },
  spectral: { mode: "spectral", density: 0.5 },
};
export const MODES = Object.keys(PLAIN);

/** The effect alone, on a buffer of one second unless told otherwise. */
export const granular = (params, feeds, seconds, { buffer = 1, rate = RATE } = {}) =>
  solo("CloudsGranular", {
    params: { dry_wet: 1, ...params },
    config: { buffer_seconds: buffer },
    feeds,
    seconds,
    rate,
  });

export const left = async (...args: Parameters<typeof granular>) => (await granular(...args)).out_l;

export const highBetween = (from: number, to: number, rate = RATE) => new Float32Array(to * rate).fill(1, from * rate);

/** A short, smooth burst of a tone. */
export const blip = (at: number, rate = RATE) =>
  signal(at + 0.02, (t) => 0.4 * Math.exp(-(((t - at) / 0.004) ** 2)) * Math.sin(2 * Math.PI * 1000 * t), rate);

/** The time around which the energy lies. */
export const centreSeconds = (samples: Float32Array, rate = RATE) =>
  samples.reduce((sum, x, i) => sum + i * x * x, 0) / samples.reduce((sum, x) => sum + x * x, 0) / rate;

/** The first sample and the length of each stretch that is not silent. */
export function bursts(samples: Float32Array) {
  const found: { start: number; length: number }[] = [];
  for (const [i, x] of samples.entries()) {
    if (x === 0) continue;
    if (!samples[i - 1]) found.push({ start: i, length: 0 });
    found[found.length - 1].length++;
  }
  return found;
}

/** How far a tone is from `hz`, in cents: its strongest line, and the mean of its power within three semitones. */
export function detuning(samples: Float32Array, hz: number, rate = RATE) {
  const { amplitudes, binHz } = spectrum(samples, rate);
  let power = 0;
  let moment = 0;
  for (let bin = Math.ceil(hz / 1.19 / binHz); bin < (hz * 1.19) / binHz; bin++) {
    power += amplitudes[bin] ** 2;
    moment += amplitudes[bin] ** 2 * bin * binHz;
  }
  return Math.max(Math.abs(cents(strongest(samples, { rate }).hz, hz)), Math.abs(cents(moment / power, hz)));
}

/** The sharpest corner. That of a sine is its level times its angular frequency squared; a click's is its height. */
export const sharpest = (samples: Float32Array) =>
  samples.reduce((most, x, i) => (i < 2 ? 0 : Math.max(most, Math.abs(x - 2 * samples[i - 1] + samples[i - 2]))), 0);
