import { describe, expect, it } from "vitest";
import { decibels, mean, rms, slice } from "../../support/measure.js";
import { RATE } from "../../support/rack.js";
import { constant, noise, pulses, sine } from "../../support/signals.js";
import { correlation } from "./decay.js";
import { blip, bursts, centreSeconds, detuning, granular, left } from "./granular-stage.js";

const HISS = noise(6, 0.1);

async function oneGrain(params, { buffer = 4, rate = RATE } = {}) {
  const at = 1.2 * rate + 13;
  const feeds = { in_l: new Float32Array(3 * rate).fill(0.25), trigger: pulses(1.3, [at], 32, rate) };
  const out = await left({ density: 0.5, ...params }, feeds, 1.8, { buffer, rate });
  const [{ start, length }] = bursts(out);
  return { late: start - at, ms: (1000 * length) / rate, samples: out.subarray(start, start + length) };
}

describe("the granular mode", () => {
  it.each([0, 0.25, 0.5, 1])("plays a grain of 32 ms × 16^%d from the sample of a trigger", async (size) => {
    const { late, ms } = await oneGrain({ size, texture: 0 });
    expect(late).toBeGreaterThanOrEqual(0);
    expect(late).toBeLessThanOrEqual(1);
    expect(ms).toBeCloseTo(32 * 16 ** size, 0);
  });

  it.each([44100, 96000])("keeps that length at %d Hz", async (rate) => {
    expect((await oneGrain({ size: 0.5 }, { rate })).ms).toBeCloseTo(128, 0);
  });

  it("shortens a grain that is pitched up until it reads a quarter of the buffer", async () => {
    expect((await oneGrain({ size: 1, pitch: 12 }, { buffer: 1 })).ms).toBeCloseTo(125, 0);
  });

  it("shapes grains from square through triangle to bell", async () => {
    const height = async (texture) => {
      const { samples } = await oneGrain({ texture });
      return samples[samples.length >> 3] / samples[samples.length >> 1];
    };
    expect(await height(0)).toBeCloseTo(1, 2);
    expect(await height(0.375)).toBeCloseTo(0.25, 2);
    expect(await height(0.75)).toBeCloseTo(0.15, 1);
  });

  it.each([0.475, 0.5, 0.525])("starts no grain at density %d", async (density) => {
    expect(rms(await left({ density }, { in_l: noise(2) }, 2))).toBe(0);
  });

  it.each([
    [0.35, 0.5, 4.17],
    [0.4, 0.5, 0.83],
    [0.35, 0, 16.6],
  ])("at density %d and size %d starts %d grains a second, evenly", async (density, size, rate) => {
    const starts = bursts(await left({ density, size }, { in_l: constant(4, 0.25) }, 4)).map(({ start }) => start);
    const waits = starts.slice(2).map((start, n) => start - starts[n + 1]);
    expect(RATE / mean(waits) / rate).toBeCloseTo(1, 1);
    expect(Math.max(...waits) - Math.min(...waits)).toBeLessThanOrEqual(2);
  });

  it("starts them at random above the centre", async () => {
    const found = bursts(await left({ density: 0.65, size: 0 }, { in_l: new Float32Array(20 * RATE).fill(0.25) }, 20));
    const waits = found.slice(1).map(({ start }, n) => start - found[n].start);
    // 16.6 a second are offered, and those that come while one sounds are refused.
    expect(found.length / 20 / (16.6 / 1.53)).toBeCloseTo(1, 0.7);
    expect(Math.max(...waits)).toBeGreaterThan(4 * Math.min(...waits));
  });

  it.each([
    [0, 14.6],
    [0.2, 6.3],
    [0.3, 0.3],
    [0.7, -0.5],
    [0.8, 5.8],
    [1, 14],
  ])("at density %d has a gain of %d dB", async (density, gain) => {
    const out = await left({ density }, { in_l: HISS }, 6);
    expect(Math.abs(decibels(rms(slice(out, 1)) / rms(HISS)) - gain)).toBeLessThan(1.5);
  });

  it.each([0, 0.5, 1])("at position %d is late by a grain and that share of the rest", async (position) => {
    const out = await left({ density: 0.2, position }, { in_l: blip(0.3) }, 1.4);
    expect(centreSeconds(out) - 0.3).toBeCloseTo(0.128 + position * (1 - 0.256), 2);
  });

  it.each([0.2, 0.3, 0.8])("is in tune at density %d, whatever the grains' rate", async (density) => {
    const out = await left({ density, pitch: -17 }, { in_l: sine(3, 440, 0.2) }, 3);
    expect(detuning(slice(out, 1), 440 * 2 ** (-17 / 12))).toBeLessThan(10);
  });

  it("pans grains with stereo_spread, and diffuses them at the top of texture", async () => {
    const likeness = async (params) => {
      const { out_l, out_r } = await granular({ size: 0, density: 0.33, ...params }, { in_l: noise(3, 0.2) }, 3);
      return correlation(out_l, out_r);
    };
    expect(await likeness({})).toBeCloseTo(1, 5);
    expect(await likeness({ stereo_spread: 1 })).toBeLessThan(0.87);
    expect(await likeness({ texture: 1 })).toBeLessThan(0.3);
  });
});
