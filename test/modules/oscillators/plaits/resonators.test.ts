import { describe, expect, it } from "vitest";
import { bandDecibels, centroid, decibels, noteToHz, slice, steepest, strongest } from "../../../support/measure.js";
import { RATE } from "../../../support/rack.js";
import { signal } from "../../../support/signals.js";
import { partialNear, strike } from "./struck-stage.js";

const NOTE_HZ = noteToHz(48);

it.each(["modal", "string"])("%s brightens with timbre", async (engine) => {
  const [dull, bright] = await Promise.all([0, 1].map((timbre) => strike(engine, { timbre }, { seconds: 0.1 })));
  expect(centroid(bright.out)).toBeGreaterThan(1.8 * centroid(dull.out));
});

describe("modal", () => {
  it("has the partials of a string at a quarter of harmonics", async () => {
    const { out } = await strike("modal", { harmonics: 0.27, timbre: 1, morph: 0.8 });
    for (const n of [2, 5, 13, 24]) {
      expect(strongest(out, { from: (n - 0.5) * NOTE_HZ, to: (n + 0.5) * NOTE_HZ }).hz / NOTE_HZ).toBeCloseTo(n, 2);
    }
  });

  it("spreads them around the third as harmonics rises", async () => {
    const { out } = await strike("modal", { harmonics: 0.6, morph: 0.8 });
    expect(partialNear(out, 3 * NOTE_HZ).hz / NOTE_HZ).toBeCloseTo(3, 2);
    expect(partialNear(out, 0.85 * NOTE_HZ).hz / NOTE_HZ).toBeCloseTo(1 / (1 + 0.09 * 1.98), 2);
  });
});

describe("string", () => {
  const NOTES = [48, 53, 58, 63];
  const melody = (params) =>
    strike(
      "string",
      { harmonics: 0.25, morph: 0.8, ...params },
      {
        seconds: 1.4,
        at: NOTES.map((_, n) => 0.2 * n * RATE),
        feeds: { pitch: signal(1.4, (_, i) => NOTES[Math.min(3, Math.floor(i / (0.2 * RATE)))]) },
      },
    );

  it("lets three notes ring, each at its own pitch", async () => {
    const tail = slice((await melody({})).out, 0.7);
    const levels = NOTES.map((note) =>
      decibels(strongest(tail, { from: noteToHz(note) - 2, to: noteToHz(note) + 2 }).amplitude),
    );
    expect(levels[0]).toBeLessThan(-85);
    for (const level of levels.slice(1)) expect(level).toBeGreaterThan(-55);
  });

  it("damps the oldest without a click", async () => {
    const { out } = await melody({ timbre: 0 });
    expect(steepest(slice(out, 0.6, 0.7))).toBeLessThan(4 * steepest(slice(out, 0.7, 0.8)));
  });

  it("sharpens its upper partials as harmonics rises", async () => {
    const eighth = async (harmonics) => {
      const { out } = await strike("string", { harmonics, timbre: 1, morph: 0.9 });
      return strongest(out, { from: 7.7 * NOTE_HZ, to: 8.6 * NOTE_HZ }).hz / NOTE_HZ;
    };
    expect(await eighth(0.25)).toBeCloseTo(8, 1);
    expect(await eighth(0.6)).toBeGreaterThan(8.15);
  });

  it("buzzes on its bridge at the bottom of harmonics", async () => {
    const treble = async (harmonics) =>
      bandDecibels(slice((await strike("string", { harmonics, timbre: 0.7, morph: 0.7 })).out, 0.2, 0.5), 2000, 6000);
    expect((await treble(0)) - (await treble(0.25))).toBeGreaterThan(15);
  });
});
