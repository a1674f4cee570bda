import { describe, expect, it } from "vitest";
import { bandDecibels, cents, decibels, noteToHz, rms, slice, strongest } from "../../../support/measure.js";
import { drone, strike } from "./struck-stage.js";

const NOTE_HZ = noteToHz(72);

describe("swarm", () => {
  it("scatters its pitches with harmonics", async () => {
    const outside = async (harmonics) => {
      const { aux } = await drone("swarm", { pitch: 72, harmonics });
      return bandDecibels(aux, 2 * NOTE_HZ, 8 * NOTE_HZ) - bandDecibels(aux, 0.9 * NOTE_HZ, 1.1 * NOTE_HZ);
    };
    expect(await outside(0.2)).toBeLessThan(-60);
    expect(await outside(1)).toBeGreaterThan(-25);
  });

  it("fills the time with grains as long as morph says", async () => {
    // Eight sines of 1/8, each under a Hann window for a quarter of the time.
    const { aux } = await drone("swarm", { pitch: 72, harmonics: 0.7, timbre: 0.7, morph: 2 / 7 }, { seconds: 2 });
    expect(Math.abs(decibels(rms(aux) / Math.sqrt((0.375 * 0.25) / 16)))).toBeLessThan(1);
  });
});

describe("filtered-noise", () => {
  it("sings at the note when morph is high", async () => {
    const { out, aux } = await drone("filtered-noise", { pitch: 72, harmonics: 1, timbre: 1, morph: 1 });
    expect(Math.abs(cents(strongest(out).hz, NOTE_HZ))).toBeLessThan(10);
    expect(Math.abs(cents(strongest(aux, { from: 2 * NOTE_HZ }).hz, 4 * NOTE_HZ))).toBeLessThan(10);
  });

  it("goes from low-pass to high-pass with harmonics", async () => {
    const tilt = async (harmonics) => {
      const { out } = await drone("filtered-noise", { pitch: 72, harmonics, timbre: 1, morph: 0 });
      return bandDecibels(out, 4 * NOTE_HZ, 5 * NOTE_HZ) - bandDecibels(out, NOTE_HZ / 5, NOTE_HZ / 4);
    };
    expect(await tilt(0)).toBeLessThan(-20);
    expect(Math.abs(await tilt(0.5))).toBeLessThan(4);
    expect(await tilt(1)).toBeGreaterThan(20);
  });

  it("holds its noise for a period of the clock, which leaves a gap at that frequency", async () => {
    const { out } = await drone("filtered-noise", { pitch: 30, harmonics: 1, timbre: 0.75, morph: 0 });
    const clock = noteToHz(96);
    expect(bandDecibels(out, 1.4 * clock, 1.6 * clock) - bandDecibels(out, clock - 20, clock + 20)).toBeGreaterThan(20);
  });
});

describe("particle", () => {
  it.each([
    [0.6, 48000],
    [0.8, 96000],
  ])("comes at the rate that timbre %f gives, at %i Hz", async (timbre, rate) => {
    const { aux } = await drone("particle", { timbre }, { seconds: 8, rate });
    const expected = 8 * 1.43 * 2 ** (12 * timbre ** 2);
    expect(Math.abs(aux.filter((x) => x > 0).length - expected)).toBeLessThan(4 * Math.sqrt(expected));
  });

  it("rings at the note when morph is high", async () => {
    const { out } = await drone("particle", { pitch: 72, harmonics: 0, morph: 1 });
    expect(Math.abs(cents(strongest(out).hz, NOTE_HZ))).toBeLessThan(5);
  });

  it("fires on the sample of a trigger, and leaves a tail when morph is low", async () => {
    const burst = (morph) => strike("particle", { pitch: 84, timbre: 0, morph, decay: 1 }, { at: [45], seconds: 0.15 });
    const [blurred, dry] = await Promise.all([0, 0.5].map(burst));
    expect(dry.out.findIndex((x) => x !== 0)).toBe(45);
    expect(rms(slice(blurred.out, 0.05))).toBeGreaterThan(100 * rms(slice(dry.out, 0.05)));
  });
});
