// Plays one engine of the macro oscillator, and measures what strikes leave behind.
import { noteToHz, rms, slice, strongest } from "../../../support/measure.js";
import { RATE, type Solo, solo } from "../../../support/rack.js";
import { pulses } from "../../../support/signals.js";

/** Untriggered, at note 48 with the knobs in the middle unless `params` says otherwise. */
export const drone = (engine: string, params: object = {}, take: Solo = {}) =>
  solo("PlaitsOscillator", { ...take, params: { engine, pitch: 48, ...params } });

/** Struck at each of `at`, in samples, with a gate of `gate` seconds. */
export function strike(engine: string, params: object = {}, options: Solo & { at?: number[]; gate?: number } = {}) {
  const { at = [0], gate = 0.001, seconds = 1, rate = RATE, feeds, ...take } = options;
  const trigger = pulses(seconds, at, Math.round(gate * rate), rate);
  return drone(engine, params, { ...take, seconds, rate, feeds: { ...feeds, trigger } });
}

/** The time until the level, taken over two periods of note 48, is for the last time within 40 dB of its peak. */
export function fallSeconds(samples: Float32Array, rate = RATE) {
  const window = 2 / noteToHz(48);
  const levels = Array.from({ length: Math.floor(samples.length / rate / window) }, (_, n) =>
    rms(slice(samples, n * window, (n + 1) * window, rate)),
  );
  const floor = Math.max(...levels) / 100;
  return (levels.findLastIndex((level) => level > floor) + 1) * window;
}

/** The strongest partial within three semitones of a frequency. */
export const partialNear = (samples: Float32Array, hz: number, rate = RATE) =>
  strongest(samples, { from: hz / 1.19, to: hz * 1.19, rate });

/** The `harmonics` or `morph` that picks one of a row of equal zones. */
export const zone = (index: number, count: number) => (index + 0.5) / count;
