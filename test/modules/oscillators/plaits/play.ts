// Plays the macro oscillator by itself.
import { slice, spectrum } from "../../../support/measure.js";
import { RATE, type Solo, solo } from "../../../support/rack.js";

export const play = (params: object, take: Solo = {}) => solo("PlaitsOscillator", { seconds: 0.5, ...take, params });

/** Two-operator FM with no modulation: a sine, in which any click stands out. */
export const SINE = { engine: "two-op-fm", timbre: 0 };
export const SINE_LEVEL = 0.6;

/** Looks up the amplitude of a steady sound at any frequency, once it has settled. */
export function partials(samples: Float32Array, rate = RATE) {
  const { amplitudes, binHz } = spectrum(slice(samples, 0.05, Infinity, rate), rate);
  return (hz: number) => Math.max(...amplitudes.subarray(Math.round(hz / binHz) - 1, Math.round(hz / binHz) + 2));
}
