import { describe, expect, it } from "vitest";
import { bandDecibels, decibels, gap, rms, slice, strongest } from "../../support/measure.js";
import { noise, signal, sine } from "../../support/signals.js";
import { octave } from "./decay.js";
import { blip, centreSeconds, highBetween, left, PLAIN } from "./granular-stage.js";

const SPECTRAL = PLAIN.spectral;
const tones = (seconds, ...partials) =>
  signal(seconds, (t) => partials.reduce((sum, [hz, level]) => sum + level * Math.sin(2 * Math.PI * hz * t), 0));
const near = (samples, hz) => strongest(samples, { from: hz * 0.97, to: hz * 1.03 }).amplitude;

describe("the spectral mode", () => {
  it("gives back its input 160 ms later when every knob is centred", async () => {
    const input = octave(noise(1), 3000);
    const out = await left(SPECTRAL, { in_l: input }, 1);
    expect(gap(slice(out, 0.36), slice(input, 0.2))).toBeLessThan(0.001);
  });

  it.each([
    [0.5, 44100],
    [1, 96000],
  ])("is as late at position %d and %d Hz", async (position, rate) => {
    const out = await left({ ...SPECTRAL, position }, { in_l: blip(0.3, rate) }, 0.7, { rate });
    expect(centreSeconds(out, rate)).toBeCloseTo(0.46, 2);
  });

  it("stores one spectrum at each end of position, and blends them when frozen", async () => {
    const feeds = {
      in_l: signal(2, (t) => 0.2 * Math.sin(2 * Math.PI * (t < 1 ? 300 : 700) * t)),
      position: signal(5, (t) => [0, 1, 0, 0.5, 1][Math.floor(t)]),
      freeze: highBetween(1.9, 5),
    };
    const out = await left(SPECTRAL, feeds, 5);
    for (const [second, high] of [0, 0.1, 0.2].entries()) {
      const part = slice(out, second + 2.4, second + 3);
      expect(Math.abs(near(part, 300) - (0.2 - high))).toBeLessThan(0.02);
      expect(Math.abs(near(part, 700) - high)).toBeLessThan(0.02);
    }
  });

  it("warps with size, the bass more than the treble", async () => {
    const out = slice(await left({ ...SPECTRAL, size: 0.75 }, { in_l: tones(1, [200, 0.2], [9000, 0.2]) }, 1), 0.4);
    expect(strongest(out, { to: 2000 }).hz).toBeGreaterThan(300);
    expect(strongest(out, { from: 2000 }).hz).toBeCloseTo(9000, 0);
  });

  it("drops weak partials at low texture, and lifts them over the strong at high", async () => {
    const balance = async (texture) => {
      const out = await left({ ...SPECTRAL, texture }, { in_l: tones(1, [400, 0.3], [1500, 0.03]) }, 1);
      return decibels(near(slice(out, 0.4), 1500) / near(slice(out, 0.4), 400));
    };
    expect(await balance(0.5)).toBeCloseTo(-20, 0);
    expect(await balance(0.1)).toBeLessThan(-60);
    expect(await balance(1)).toBeGreaterThan(0);
  });

  it.each([0.15, 0.85])("lets sound linger at density %d", async (density) => {
    const out = await left({ ...SPECTRAL, density }, { in_l: noise(2, 0.3) }, 3);
    const kept = decibels(rms(slice(out, 2.6)) / rms(slice(out, 1.8, 2.1)));
    expect(kept).toBeGreaterThan(-12);
    expect(kept).toBeLessThan(-1);
  });

  it("glitches while the trigger is high", async () => {
    const out = await left(SPECTRAL, { in_l: sine(2, 440, 0.25), trigger: highBetween(0, 1) }, 2);
    expect(bandDecibels(slice(out, 0.4, 1), 600, 1400)).toBeGreaterThan(bandDecibels(slice(out, 1.4), 600, 1400) + 40);
  });

  it("drops what it would shift past Nyquist", async () => {
    expect(rms(slice(await left({ ...SPECTRAL, pitch: 24 }, { in_l: sine(1, 9000, 0.5) }, 1), 0.4))).toBeLessThan(1e-4);
  });
});
