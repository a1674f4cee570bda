import { describe, expect, it } from "vitest";
import { bandDecibels, gap, peak, rms, slice, strongest } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { constant, signal, sine } from "../../support/signals.js";
import { sharpest } from "./support.js";

describe("FormantBody", () => {
  async function gainAt(hz, params, config = {}, rate = 48000) {
    const feeds = { signal_in: sine(0.3, hz, 1, rate) };
    const { signal_out } = await solo("FormantBody", { params, config, feeds, rate, seconds: 0.3 });
    return strongest(slice(signal_out, 0.15, 0.3, rate), { rate }).amplitude;
  }

  it.each([44100, 96000])("mixes two unity band-passes with the direct sound, at %i Hz", async (rate) => {
    expect(await gainAt(500, {}, {}, rate)).toBeCloseTo(0.3 + 0.7 * 0.6, 2);
    expect(await gainAt(1500, {}, {}, rate)).toBeCloseTo(0.3 + 0.7 * 0.4, 2);
  });

  it("is 3 dB down at the edge of the band that Q gives", async () => {
    const edge = 500 * (Math.sqrt(1 + 1 / 256) + 1 / 16);
    expect(await gainAt(edge, { direct_mix: 0, f1_f2_balance: 1 })).toBeCloseTo(Math.SQRT1_2, 2);
  });

  it("reaches a fourth formant once its config allows", async () => {
    const params = { direct_mix: 0, f1_f2_balance: 0, f2_freq: 3500, f2_q: 40 };
    await expect(gainAt(3500, params)).rejects.toThrow(/out of range/);
    expect(await gainAt(3500, params, { f2_freq_max: 5000, q_max: 50 })).toBeCloseTo(1, 2);
  });

  it("neither clicks nor swells when frequency and Q leap", async () => {
    const leaps = (period, a, b) => signal(0.5, (_, i) => (Math.floor(i / period) % 2 ? b : a));
    const feeds = { signal_in: sine(0.5, 300), f1_freq: leaps(3001, 300, 1000), f1_q: leaps(2003, 20, 1) };
    const { signal_out } = await solo("FormantBody", { params: { direct_mix: 0 }, feeds, seconds: 0.5 });
    expect(peak(signal_out)).toBeLessThan(1.5);
    expect(sharpest(signal_out)).toBeLessThan(0.04);
  });
});

describe("BreathTurbulence", () => {
  it.each([
    ["linear", 0.25, 0.25],
    [undefined, 0.25, 0.5],
    ["log", 0.25, Math.log10(3.25)],
    ["log", 0, 0],
    ["log", 1, 1],
  ])("on the curve %s makes a blend of %d a share of %d", async (blend_curve, blend, share) => {
    const { signal_out } = await solo("BreathTurbulence", {
      params: { blend },
      config: blend_curve && { blend_curve },
      feeds: { voice_in: constant(0.01, 0.5), noise_in: constant(0.01, -1) },
      seconds: 0.01,
    });
    expect(gap(signal_out, constant(0.01, 0.5 * (1 - share) - share))).toBeLessThan(1e-5);
  });
});

describe("NoiseColorFilter", () => {
  const noiseOf = async (take) => (await solo("NoiseColorFilter", take)).noise_out;

  it.each([
    [undefined, false, true],
    ["lowpass", true, false],
    ["bandpass", false, false],
  ])("as %s keeps lows: %s, and highs: %s", async (filter_type, lows, highs) => {
    const sound = await noiseOf({ config: filter_type && { filter_type } });
    const kept = (hz) => bandDecibels(sound, 0.7 * hz, 1.3 * hz) > bandDecibels(sound, 1800, 2200) - 10;
    expect([kept(200), kept(16000)]).toEqual([lows, highs]);
  });

  it("goes from a rumble to a hiss, and rings at a high Q", async () => {
    for (const color of [100, 2000, 8000]) {
      const sound = await noiseOf({ params: { color, filter_q: 30 } });
      expect(strongest(sound).hz / color).toBeCloseTo(1, 1);
    }
  });

  it("filters what is patched instead of its own noise, and has none without use_internal", async () => {
    const sound = slice(await noiseOf({ feeds: { noise_in: sine(1, 2000) } }), 0.1);
    expect(rms(sound)).toBeCloseTo(Math.SQRT1_2, 2);
    expect(bandDecibels(sound, 5000, 20000)).toBeLessThan(-120);
    expect(peak(await noiseOf({ config: { use_internal: false } }))).toBe(0);
  });
});
