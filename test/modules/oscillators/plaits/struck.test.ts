// What the struck, noisy and spoken engines have in common: timing, tuning and lengths.
import { describe, expect, it } from "vitest";
import { cents, decibels, noteToHz, peak, rms, slice } from "../../../support/measure.js";
import { constant } from "../../../support/signals.js";
import { drone, fallSeconds, partialNear, strike, zone } from "./struck-stage.js";

const DRUMS = ["bass-drum", "snare-drum", "hi-hat"];
const STRUCK = [...DRUMS, "modal", "string", "six-op-fm-1", "six-op-fm-2"];

describe.each(STRUCK)("%s", (engine) => {
  it("is silent until the very sample of its strike", async () => {
    for (const at of [64, 77, 95]) {
      const outputs = await strike(engine, {}, { at: [at], seconds: 0.01 });
      for (const samples of Object.values(outputs)) expect(samples.findIndex((x) => x !== 0)).toBe(at);
    }
  });

  it("is softer with less accent", async () => {
    const at = async (level) =>
      (await strike(engine, {}, { seconds: 0.2, feeds: { level: constant(0.2, level) } })).out;
    expect(decibels(rms(await at(1)) / rms(await at(0.05)))).toBeGreaterThan(4);
  });

  it("drones without a trigger", async () => {
    const { out, aux } = await drone(engine, {}, { seconds: 0.4 });
    for (const samples of [out, aux]) expect(decibels(rms(slice(samples, 0.2)))).toBeGreaterThan(-36);
  });
});

describe("is within 3 cents from note 24 to 96", () => {
  // Name, settings, and for a struck engine the time from which its pitch has settled.
  const PITCHED = [
    ["bass-drum", { harmonics: 0.2, morph: 0.9 }, 0.1],
    ["snare-drum", { harmonics: 0, timbre: 0, morph: 0.9 }, 0.1],
    ["modal", { harmonics: 0.27, morph: 0.8 }, 0],
    ["string", { harmonics: 0.25, morph: 0.8 }, 0],
    ["string", { harmonics: 0.75, timbre: 0.2, morph: 0.6 }, 0],
    ["six-op-fm-1", { harmonics: zone(1, 16) }, 0.1],
    ["six-op-fm-2", { harmonics: zone(4, 16) }, 0.1],
    ["swarm", { harmonics: 0, morph: 1 }],
    ["speech", { harmonics: 0 }],
    ["speech", { harmonics: 1 / 6 }],
    ["speech", { harmonics: 0.4 }],
  ];
  it.each(PITCHED)("%s with %o", async (engine, params, settled) => {
    for (const [pitch, rate] of [24, 43, 60, 79, 96].map((note, n) => [note, [48000, 96000, 48000, 44100, 48000][n]])) {
      const seconds = 0.2 + 24 / noteToHz(pitch);
      const play = settled === undefined ? drone : strike;
      const { out } = await play(engine, { ...params, pitch }, { seconds, rate, gate: seconds, outputs: ["out"] });
      const { hz } = partialNear(slice(out, settled ?? 0.05, seconds, rate), noteToHz(pitch), rate);
      expect(Math.abs(cents(hz, noteToHz(pitch))), `note ${pitch}`).toBeLessThan(3);
    }
  });
});

describe("takes as long to fall by 40 dB as the original, at each quarter of morph", () => {
  const SECONDS = {
    string: [0.55, 1.2, 4.5, 29],
    modal: [0.06, 0.3, 1.8, 11],
    "bass-drum": [0.06, 0.16, 0.48, 1.5, 4.7],
    "snare-drum": [0.06, 0.13, 0.28, 0.7, 4.3],
    "hi-hat": [0.04, 0.11, 0.37, 1.2, 4.1],
  };
  it.each(Object.entries(SECONDS))("%s", async (engine, times) => {
    for (const [quarter, expected] of times.entries()) {
      const { out } = await strike(engine, { morph: quarter / 4 }, { seconds: 1.4 * expected + 0.1, outputs: ["out"] });
      expect(Math.abs(fallSeconds(out) - expected), `morph ${quarter / 4}`).toBeLessThan(0.2 * expected + 0.01);
    }
  });

  it.each(["string", "modal"])("%s rings on at the top", async (engine) => {
    const { out } = await strike(engine, { morph: 1 }, { seconds: 4, outputs: ["out"] });
    const level = (from) => partialNear(slice(out, from, from + 0.5), noteToHz(48)).amplitude;
    expect(decibels(level(0.5) / level(3.5))).toBeLessThan((40 * 3) / 30);
  });
});

it.each([...DRUMS, "modal", "six-op-fm-2"])("%s is as long and as loud at 96 kHz as at 44.1", async (engine) => {
  const [slow, fast] = await Promise.all([44100, 96000].map((rate) => strike(engine, { morph: 0.3 }, { rate })));
  for (const port of ["out", "aux"]) {
    expect(Math.abs(decibels(rms(fast[port]) / rms(slow[port]))), port).toBeLessThan(1.5);
    expect(Math.abs(fallSeconds(fast[port], 96000) - fallSeconds(slow[port], 44100)), port).toBeLessThan(0.04);
  }
});

it.each([...STRUCK, "swarm", "filtered-noise", "particle", "speech"])(
  "%s sounds at the lowest and highest rates and notes",
  async (engine) => {
    for (const rate of [8000, 192000]) {
      for (const pitch of [0, 127]) {
        const { out } = await strike(engine, { pitch, timbre: 1, morph: 0.9 }, { rate, seconds: 0.15, gate: 1 });
        expect(peak(out), `note ${pitch} at ${rate} Hz`).toBeGreaterThan(0);
        expect(peak(out)).toBeLessThanOrEqual(1);
      }
    }
  },
);
