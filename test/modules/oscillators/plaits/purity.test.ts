// Tuning, aliasing and zipper noise of the tonal engines.
import { describe, expect, it } from "vitest";
import { bandDecibels, cents, decibels, mean, noteToHz, slice, spectrum, strongest } from "../../../support/measure.js";
import { RATE } from "../../../support/rack.js";
import { signal } from "../../../support/signals.js";
import { play } from "./play.js";

/** Places on the harmonics knob of the FM and phase-distortion engines. */
const RATIO_1 = 30 / 128;
const RATIO_2 = 61 / 128;

/** Settings with a clear partial at the note itself. The chords are major, in root position. */
const PITCHED = {
  "virtual-analog": {},
  waveshaping: { timbre: 0.1 },
  "two-op-fm": { harmonics: RATIO_2, timbre: 0.3 },
  "formant-grain": { harmonics: 0, timbre: 0.1 },
  additive: { timbre: 0 },
  wavetable: { harmonics: 0 },
  chords: { harmonics: 1, timbre: 0.4, morph: 0.4 },
  "virtual-analog-vcf": {},
  "phase-distortion": { harmonics: RATIO_1, timbre: 0.1 },
  "wave-terrain": { harmonics: 0, timbre: 0.2 },
  "string-machine": { harmonics: 1, morph: 0 },
  chiptune: { harmonics: 1, timbre: 0.4 },
};

it.each(Object.entries(PITCHED))("%s is within 3 cents from note 24 to 96", async (engine, params) => {
  for (const [pitch, rate] of [
    [24, RATE],
    [41, 44100],
    [60, RATE],
    [79, 96000],
    [96, RATE],
  ]) {
    const hz = noteToHz(pitch);
    const { out } = await play({ engine, pitch, ...params }, { seconds: 0.05 + 40 / hz, rate, outputs: ["out"] });
    const partial = strongest(slice(out, 0.05, Infinity, rate), { from: 0.9 * hz, to: 1.1 * hz, rate });
    expect(partial.amplitude, `note ${pitch}`).toBeGreaterThan(0.005);
    expect(Math.abs(cents(partial.hz, hz)), `note ${pitch}`).toBeLessThan(3);
  }
});

/** The strongest audible component that is no harmonic, in decibels over the strongest that is one. */
function aliasing(samples: Float32Array, fundamentalHz: number) {
  const { amplitudes, binHz } = spectrum(samples.subarray(-65536));
  let [harmonic, alias] = [0, 0];
  for (let bin = Math.ceil(20 / binHz); bin < 20000 / binHz; bin++) {
    const hz = bin * binHz;
    if (Math.abs(hz - Math.round(hz / fundamentalHz) * fundamentalHz) > 20) alias = Math.max(alias, amplitudes[bin]);
    else harmonic = Math.max(harmonic, amplitudes[bin]);
  }
  return decibels(alias / harmonic);
}

describe("at note 96", () => {
  // The last two columns were measured on out and aux of Plaits 1.2 in the same way; null is a silent output.
  it.each([
    ["virtual-analog", 0.5, 0.5, 0.5, -39, -29.1],
    ["virtual-analog", 0.5, 0, 0.5, -33.9, -38.1],
    ["virtual-analog", 0.5, 0.9, 0.9, -28.4, -29.8],
    ["waveshaping", 0.5, 0.5, 0.5, -66, -53.5],
    ["waveshaping", 0.5, 0.9, 0.5, -65, -49.8],
    ["waveshaping", 0.9, 0.9, 0.9, -41.5, -37.3],
    ["two-op-fm", RATIO_1, 0.5, 0.5, -108.1, -58.1],
    ["two-op-fm", RATIO_2, 0.5, 0.5, -110.5, -82.8],
    ["two-op-fm", RATIO_2, 0.9, 0.5, -37.6, -27.4],
    ["additive", 0.5, 0.5, 0.5, null, -81.2],
    ["additive", 0.1, 0.1, 0.1, -86.2, -85.7],
    ["additive", 0.9, 0.9, 0.9, null, -71.2],
  ])("%s (%f, %f, %f) aliases no more than Plaits", async (engine, harmonics, timbre, morph, outLimit, auxLimit) => {
    const { out, aux } = await play({ engine, pitch: 96, harmonics, timbre, morph }, { seconds: 1.5 });
    const hz = noteToHz(96);
    if (outLimit !== null) expect(aliasing(out, hz)).toBeLessThanOrEqual(outLimit);
    expect(aliasing(aux, engine === "two-op-fm" ? hz / 2 : hz)).toBeLessThanOrEqual(auxLimit);
  });

  it("the brightest wavetable does not alias", async () => {
    const { out } = await play(
      { engine: "wavetable", pitch: 96, harmonics: 2 / 7, timbre: 1, morph: 1 },
      { seconds: 1.5 },
    );
    expect(aliasing(out, noteToHz(96))).toBeLessThan(-90);
  });
});

it.each(Object.keys(PITCHED))("%s has no DC for a gate to turn into a thump", async (engine) => {
  for (const [harmonics, timbre, morph] of [
    [0.5, 0.15, 0.85],
    [0.2, 0.5, 0.15],
    [0.8, 0.85, 0.5],
  ]) {
    const { out } = await play({ engine, pitch: 57, harmonics, timbre, morph }, { seconds: 1.1, outputs: ["out"] });
    expect(Math.abs(mean(slice(out, 0.1, 1.1)))).toBeLessThan(0.02);
  }
});

it("full FM feedback does not whistle", async () => {
  const { out } = await play({ engine: "two-op-fm", pitch: 48, harmonics: RATIO_2, morph: 1 });
  expect(bandDecibels(out, 11000, 13000)).toBeLessThan(bandDecibels(out, 6000, 8000));
});

// A low, dull tone leaves room to hear the block rate, 1500 Hz, and its multiples.
it.each([
  ["waveshaping", "timbre", { morph: 0 }],
  ["two-op-fm", "timbre", {}],
  ["formant-grain", "harmonics", { timbre: 0.1, morph: 0.33 }],
  ["additive", "timbre", { harmonics: 0 }],
  ["wavetable", "timbre", { harmonics: 0, morph: 0 }],
  ["chords", "timbre", { morph: 0.63 }],
  ["virtual-analog-vcf", "timbre", { harmonics: 0.3 }],
  ["phase-distortion", "timbre", { harmonics: RATIO_1, morph: 0 }],
  ["wave-terrain", "harmonics", { timbre: 0.2 }],
])("%s does not zip as %s moves", async (engine, knob, params) => {
  const feeds = { [knob]: signal(0.5, (t) => 0.15 + 0.1 * Math.sin(2 * Math.PI * 12 * t)) };
  const { out } = await play({ engine, pitch: 30, ...params }, { feeds });
  const around = (hz: number) => bandDecibels(out, hz - 100, hz + 100);
  // It is either far below the tone, or lost among the tone's own harmonics.
  expect(around(4500)).toBeLessThan(Math.max(around(110) - 70, around(4000)));
});
