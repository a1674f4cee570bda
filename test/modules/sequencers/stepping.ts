// For tests of modules that follow a clock or play notes.
import { mean, rises } from "../../support/measure.js";
import { RATE, type Solo, solo } from "../../support/rack.js";
import { clock } from "../../support/signals.js";

export const SCALES = {
  lydian: [0, 2, 4, 6, 7, 9, 11],
  "major-pentatonic": [0, 2, 4, 7, 9],
  phrygian: [0, 1, 3, 5, 7, 8, 10],
  "whole-tone": [0, 2, 4, 6, 8, 10],
  aeolian: [0, 2, 3, 5, 7, 8, 10],
  in: [0, 1, 5, 7, 8],
  "harmonic-minor": [0, 2, 3, 5, 7, 8, 11],
  dorian: [0, 2, 3, 5, 7, 9, 10],
  ionian: [0, 2, 4, 5, 7, 9, 11],
  mixolydian: [0, 2, 4, 5, 7, 9, 10],
  diminished: [0, 2, 3, 5, 6, 8, 9, 11],
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
};
export const EMOTIONS = ["joy", "trust", "fear", "surprise", "sadness", "disgust", "anger", "anticipation"];
export const scaleOf = (emotion: string) => Object.values(SCALES)[EMOTIONS.indexOf(emotion)];
export const pitchClass = (note: number) => ((note % 12) + 12) % 12;

export const share = <T>(items: T[], test: (item: T, index: number) => boolean) =>
  items.filter(test).length / items.length;
export const differences = (values: number[]) => values.slice(1).map((x, i) => x - values[i]);
export const intervals = (gate: Float32Array) => differences(rises(gate));

export function deviation(values: number[]) {
  const middle = mean(values);
  return Math.sqrt(mean(values.map((x) => (x - middle) ** 2)));
}

/** The samples at which a signal differs from the one before. */
export function changes(samples: Float32Array) {
  const found: number[] = [];
  for (let i = 1; i < samples.length; i++) if (samples[i] !== samples[i - 1]) found.push(i);
  return found;
}

/** Not a multiple of the block, so that steps fall on every sample of it. */
export const STEP = 41;

/** An output's value on the very sample of each of `count` clock pulses. */
export async function steps(type: string, output: string, count: number, take: Solo = {}) {
  const seconds = (count * STEP) / RATE;
  const feeds = { clock: clock(seconds, STEP, { width: 8 }), ...take.feeds };
  const played = await solo(type, { ...take, seconds, feeds, outputs: [output] });
  return Array.from({ length: count }, (_, n) => played[output][n * STEP]);
}
