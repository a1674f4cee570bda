import { describe, expect, it } from "vitest";
import { centroid, cents, decibels, gap, noteToHz, peak, rms, slice, strongest } from "../../../support/measure.js";
import { RATE } from "../../../support/rack.js";
import { signal } from "../../../support/signals.js";
import { drone, partialNear, strike, zone } from "./struck-stage.js";

const WORDS = [11, 11, 26, 14, 14];
const wordAt = (bank, word) => ({ harmonics: 0.44 + 0.56 * zone(bank, 5), morph: zone(word, WORDS[bank]) });
const lengthOf = (samples) => samples.findLastIndex((x) => Math.abs(x) > 0.002) / RATE;
const formant = (samples, from, to) => strongest(samples, { from, to }).hz;

describe("vowels", () => {
  // The model, its `harmonics`, the `timbre` of a man's voice, and the `morph` of "ah" and of "ee".
  const MODELS = [
    ["filters", 0, 0.31, 0, 0.5],
    ["sines", 1 / 6, 0.5, 0.5, 0],
    ["LPC", 0.4, 0.5, 0, 0.5],
  ];

  it.each(MODELS)("of the %s have their formants", async (_model, harmonics, timbre, ah, ee) => {
    const [open, close] = await Promise.all(
      [ah, ee].map((morph) => drone("speech", { pitch: 30, harmonics, timbre, morph }, { seconds: 0.4 })),
    );
    const found = [
      [formant(open.out, 200, 900), 730],
      [formant(open.out, 950, 2000), 1100],
      [formant(close.out, 150, 1500), 280],
      [formant(close.out, 1500, 2600), 2270],
    ];
    for (const [hz, expected] of found) expect(Math.abs(hz - expected)).toBeLessThan(45);
  });

  it.each(MODELS)("of the %s rise with timbre", async (_model, harmonics, _timbre, morph) => {
    const [low, high] = await Promise.all(
      [0, 1].map((timbre) => drone("speech", { pitch: 36, harmonics, timbre, morph }, { seconds: 0.3 })),
    );
    expect(centroid(high.out)).toBeGreaterThan(1.4 * centroid(low.out));
  });
});

describe("words", () => {
  it.each([...WORDS.entries()])("of bank %i all differ, and last as long as words do", async (bank, count) => {
    const takes = [];
    for (let word = 0; word < count; word++) {
      const { out } = await strike("speech", wordAt(bank, word), { seconds: 1.2, outputs: ["out"] });
      expect(lengthOf(out), `word ${word}`).toBeGreaterThan(0.22);
      expect(lengthOf(out), `word ${word}`).toBeLessThan(1.1);
      expect(peak(out), `word ${word}`).toBeGreaterThan(0.2);
      if (word > 0) expect(gap(out, takes[word - 1])).toBeGreaterThan(0.1);
      takes.push(out);
    }
  });

  it("start with their trigger", async () => {
    const { out } = await strike("speech", wordAt(0, 8), { at: [1000], seconds: 0.1 });
    const first = out.findIndex((x) => x !== 0);
    // To within a tick of the 8 kHz clock.
    expect(first).toBeGreaterThanOrEqual(1000);
    expect(first).toBeLessThanOrEqual(1006);
  });

  it('glide from "ah" to "ee" in "nine"', async () => {
    const { out } = await strike("speech", { ...wordAt(0, 9), pitch: 36 });
    expect(formant(slice(out, 0.14, 0.2), 1000, 2300)).toBeLessThan(1300);
    expect(formant(slice(out, 0.28, 0.34), 1000, 2300)).toBeGreaterThan(1800);
  });

  it('hiss, sing, stop and hiss again in "six"', async () => {
    const { out } = await strike("speech", wordAt(0, 6));
    expect(centroid(slice(out, 0.02, 0.1))).toBeGreaterThan(3000);
    expect(centroid(slice(out, 0.14, 0.22))).toBeLessThan(1500);
    expect(decibels(rms(slice(out, 0.27, 0.29)))).toBeLessThan(-55);
    expect(centroid(slice(out, 0.39, 0.47))).toBeGreaterThan(3000);
  });

  it("keep to the note until pitch_amount gives them intonation", async () => {
    const fall = async (amount) => {
      const { out } = await strike("speech", { ...wordAt(0, 9), pitch: 60, pitch_amount: amount });
      return cents(...[0.11, 0.38].map((from) => partialNear(slice(out, from, from + 0.04), noteToHz(60)).hz));
    };
    expect(Math.abs(await fall(0))).toBeLessThan(15);
    expect(await fall(0.5)).toBeGreaterThan(250);
  });

  it("are spoken faster with morph_amount", async () => {
    const [plain, fast] = await Promise.all(
      [0, 0.5].map((amount) => strike("speech", { ...wordAt(0, 9), morph_amount: amount })),
    );
    expect(lengthOf(plain.out) / lengthOf(fast.out)).toBeCloseTo(2, 1);
  });

  it("can be scrubbed through without a trigger, with no silent places", async () => {
    const { out } = await drone("speech", wordAt(0, 0), { seconds: 4, feeds: { morph: signal(4, (t) => t / 4) } });
    for (let from = 0; from < 3.9; from += 0.02)
      expect(decibels(rms(slice(out, from, from + 0.02)))).toBeGreaterThan(-50);
  });
});
