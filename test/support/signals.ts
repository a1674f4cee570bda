// Signals to feed a rack with.
import { RATE } from "./rack.js";

export const signal = (seconds: number, at: (seconds: number, sample: number) => number, rate = RATE) =>
  Float32Array.from({ length: Math.round(seconds * rate) }, (_, i) => at(i / rate, i));

export const constant = (seconds: number, value: number, rate = RATE) => signal(seconds, () => value, rate);

export const sine = (seconds: number, hz: number, level = 1, rate = RATE) =>
  signal(seconds, (t) => level * Math.sin(2 * Math.PI * hz * t), rate);

/** A seeded generator of numbers from 0 up to 1. */
export function seeded(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export function noise(seconds: number, level = 1, seed = 1, rate = RATE) {
  const random = seeded(seed);
  return signal(seconds, () => level * (2 * random() - 1), rate);
}

/** A gate that rises at each of the given samples and stays high for `width` of them. */
export function pulses(seconds: number, starts: number[], width = 32, rate = RATE) {
  const gate = constant(seconds, 0, rate);
  for (const start of starts) gate.fill(1, start, start + width);
  return gate;
}

/** A pulse every `period` samples, from sample `first`. */
export const clock = (seconds: number, period: number, { first = 0, width = 32, rate = RATE } = {}) =>
  signal(seconds, (_, i) => Number(i >= first && (i - first) % period < width), rate);
