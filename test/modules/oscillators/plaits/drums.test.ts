import { describe, expect, it } from "vitest";
import {
  bandDecibels,
  centroid,
  decibels,
  noteToHz,
  rms,
  slice,
  steepest,
  strongest,
} from "../../../support/measure.js";
import { fallSeconds, partialNear, strike } from "./struck-stage.js";

const NOTE_HZ = noteToHz(48);
const hit = (engine, params) => strike(engine, params, { seconds: 0.5 });

describe("bass-drum", () => {
  it("clicks more as timbre rises", async () => {
    const [dull, bright] = await Promise.all([0.1, 0.9].map((timbre) => hit("bass-drum", { timbre })));
    for (const port of ["out", "aux"]) expect(steepest(bright[port])).toBeGreaterThan(3 * steepest(dull[port]));
  });

  it("is overdriven at the top of harmonics", async () => {
    const third = async (harmonics) => {
      const tail = slice((await hit("bass-drum", { harmonics, morph: 0.8 })).out, 0.1);
      return decibels(partialNear(tail, 3 * NOTE_HZ).amplitude / partialNear(tail, NOTE_HZ).amplitude);
    };
    expect(await third(0.2)).toBeLessThan(-35);
    expect(await third(1)).toBeGreaterThan(-14);
  });

  it("sweeps aux down to the note", async () => {
    const { aux } = await hit("bass-drum", { harmonics: 1, morph: 0.9 });
    expect(strongest(slice(aux, 0, 0.02)).hz / NOTE_HZ).toBeGreaterThan(3.3);
    expect(strongest(slice(aux, 0.3)).hz / NOTE_HZ).toBeCloseTo(1, 2);
  });

  it("leaves no step on aux when it is struck while ringing", async () => {
    const params = { pitch: 36, harmonics: 0, timbre: 0.3, morph: 1 };
    const once = await strike("bass-drum", params, { seconds: 0.2 });
    const twice = await strike("bass-drum", params, { seconds: 0.2, at: [0, 4600] });
    expect(steepest(twice.aux)).toBeLessThan(1.5 * steepest(once.aux));
  });
});

describe("snare-drum", () => {
  it("goes from shell to wires with harmonics", async () => {
    const [shell, wires] = await Promise.all([0, 1].map((harmonics) => hit("snare-drum", { harmonics })));
    for (const port of ["out", "aux"]) {
      expect(centroid(slice(shell[port], 0, 0.1))).toBeLessThan(3 * NOTE_HZ);
      expect(centroid(slice(wires[port], 0, 0.1))).toBeGreaterThan(16 * NOTE_HZ);
    }
  });

  it("adds its upper modes at the top of timbre", async () => {
    const [low, high] = await Promise.all(
      [0.6, 1].map((timbre) => hit("snare-drum", { harmonics: 0, timbre, morph: 1 })),
    );
    for (const ratio of [3.18, 4.16, 5.62]) {
      const mode = partialNear(high.out, ratio * NOTE_HZ);
      expect(mode.hz / NOTE_HZ).toBeCloseTo(ratio, 2);
      expect(mode.amplitude).toBeGreaterThan(100 * partialNear(low.out, ratio * NOTE_HZ).amplitude);
    }
  });
});

describe("hi-hat", () => {
  it("moves its band with timbre", async () => {
    const [low, high] = await Promise.all([0.2, 0.9].map((timbre) => hit("hi-hat", { timbre })));
    expect(centroid(high.out)).toBeGreaterThan(5 * centroid(low.out));
  });

  it("goes from partials to noise with harmonics", async () => {
    const prominence = async (harmonics) => {
      const { out } = await hit("hi-hat", { harmonics, morph: 1 });
      return decibels(strongest(out, { from: 800, to: 2000 }).amplitude) - bandDecibels(out, 800, 2000);
    };
    expect((await prominence(0)) - (await prominence(1))).toBeGreaterThan(6);
  });

  it("cuts the tail of aux short", async () => {
    const { out, aux } = await strike("hi-hat", { morph: 0.75 }, { seconds: 1.5 });
    expect(rms(aux)).toBeGreaterThan(0.02);
    expect(fallSeconds(aux)).toBeLessThan(0.5 * fallSeconds(out));
  });
});
