// Plays the factory presets, and compares sounds roughly as an ear does.
import { readBoard } from "../../src/control/box/board-store.js";
import { PresetStore } from "../../src/control/files/preset-store.js";
import { DEFAULT_SETTINGS } from "../../src/control/files/settings.js";
import { inputOf, Renderer } from "../../src/control/render.js";
import { JsonDocument } from "../../src/rack/document.js";
import { decibels, peak, rms, spectrum } from "../support/measure.js";
import { RATE, type Take } from "../support/rack.js";
import { accompaniment } from "./accompaniment.js";

const HOME = "/nonexistent";
const store = new PresetStore(HOME, DEFAULT_SETTINGS.limits);

const reference = readBoard("sim");
/** Simulating the screen, which nothing here looks at, would take an eighth of the time. */
const board = { ...reference, screen: undefined, chips: reference.chips.filter((chip) => chip !== reference.screen) };

export const AUDIBLE_DBFS = -32;

export const FACTORY = store.list().map(({ name }) => name);
export const SOUNDING = FACTORY.filter((name) => name !== "empty");
export const open = (name: string) => store.open(name);

/** Renders a factory preset, played as it is meant to be unless `alone`, with the score on top. */
export async function play(name: string, take: Take & { alone?: boolean } = {}) {
  const { seconds = 2, rate = RATE, seed, taps, score = [], alone } = take;
  const played = alone ? undefined : accompaniment(name, seconds, rate);
  const renderer = await Renderer.create({
    preset: open(name),
    home: HOME,
    board,
    settings: { ...DEFAULT_SETTINGS, sample_rate: rate },
    seed,
    taps,
    input: played?.input && inputOf(played.input),
    score: {
      document: new JsonDocument(JSON.stringify([...score, ...(played?.score ?? [])]), "score"),
      directory: HOME,
    },
  });
  return renderer.take(seconds);
}

export const pot = (index: number, value: number) => ({ at: 0, do: "pot", index, value });
export const cv = (index: number, volts: number) => ({ at: 0, do: "cv", index, volts });
export const gate = (index: number, at: number, ms = 10) => ({ at, do: "gate", index, ms });

export const loudness = ([left, right]: Float32Array[]) => decibels(Math.hypot(rms(left), rms(right)) / Math.SQRT2);
export const peakLevel = (channels: Float32Array[]) => decibels(Math.max(...channels.map(peak)));

/** The rate of the many short takes that are only compared, which halves their cost. */
export const DRAFT_RATE = 24000;
/** 85 ms at that rate. */
const FRAME = 2048;
const LOWEST_HZ = 35;
const SEMITONE = 2 ** (1 / 12);
/** What lies this far under the loudest moment of the loudest band is taken to be masked. */
const HEARD_RANGE_DB = 40;

/** The level in each frame of each band, a semitone wide where the bins allow. */
function bandLevels(samples: Float32Array) {
  const levels: number[] = [];
  for (let start = 0; start + FRAME <= samples.length; start += FRAME) {
    const { amplitudes, binHz } = spectrum(samples.subarray(start, start + FRAME), DRAFT_RATE);
    for (let bin = Math.ceil(LOWEST_HZ / binHz); bin < amplitudes.length; ) {
      let power = 1e-20;
      for (const end = Math.min(bin * SEMITONE, amplitudes.length); bin < end; bin++) power += amplitudes[bin] ** 2;
      levels.push(10 * Math.log10(power));
    }
  }
  return levels;
}

/** By how many decibels two drafts differ, at the least, in a tenth of the bands and moments that are heard. */
export function contrast([a]: Float32Array[], [b]: Float32Array[]) {
  const [first, second] = [bandLevels(a), bandLevels(b)];
  const floor = Math.max(...first, ...second) - HEARD_RANGE_DB;
  const gaps = first
    .flatMap((level, i) =>
      Math.max(level, second[i]) > floor ? [Math.abs(Math.max(level, floor) - Math.max(second[i], floor))] : [],
    )
    .sort((x, y) => y - x);
  return gaps[Math.floor(gaps.length / 10)];
}

/** The side signal against the middle, in decibels. A sound narrower than -20 counts as mono. */
export function width([left, right]: Float32Array[]) {
  const side = rms(left.map((sample, i) => sample - right[i]));
  return Math.max(-20, decibels(side / rms(left.map((sample, i) => sample + right[i]))));
}
