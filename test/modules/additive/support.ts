import { slice, strongest } from "../../support/measure.js";
import { render, type Take } from "../../support/rack.js";

export const generator = (params = {}, config = {}) => ({
  type: "HarmonicGenerator",
  params: { pitch: 200, ...params },
  config,
});

export const cable = (from: string, to: string, more = {}) => ({ from, to, ...more });

/** The modules, with oscillators called "osc" that are not normalized. */
export const rackOf = (modules: object, cables: object[]) => ({
  modules: { osc: { type: "SpectrumToSignal", params: { normalize: 0 } }, ...modules },
  cables,
});

export async function hear(modules: object, cables: object[], take: Take = {}) {
  return (await render(rackOf(modules, cables), { seconds: 0.25, taps: ["osc.signal_out"], ...take }))[0];
}

/** A generator "g" straight into the oscillators. */
export const hearGenerator = (g: object, take: Take = {}, more = {}) =>
  hear({ g, ...more }, [cable("g.spectrum", "osc.spectrum_in")], take);

/** The level of a harmonic of 200 Hz over the last 0.15 s, to two places. */
export function levelOf(samples: Float32Array, harmonic: number) {
  const tail = slice(samples, samples.length / 48000 - 0.15);
  return Number(strongest(tail, { from: 200 * harmonic - 30, to: 200 * harmonic + 30 }).amplitude.toFixed(2));
}

export const levels = (samples: Float32Array, count: number) =>
  Array.from({ length: count }, (_, i) => levelOf(samples, i + 1));

/** The sharpest corner: far more telling of a click than the steepest step. */
export const sharpest = (x: Float32Array) =>
  x.subarray(2).reduce((most, next, i) => Math.max(most, Math.abs(next - 2 * x[i + 1] + x[i])), 0);
