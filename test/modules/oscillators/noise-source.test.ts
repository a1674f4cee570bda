import { describe, expect, it } from "vitest";
import { bandDecibels, mean, peak, rms } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { deviation, intervals } from "../sequencers/stepping.js";

const noise = async (params, take = {}) => (await solo("NoiseSource", { params, ...take })).out;

describe("NoiseSource", () => {
  it.each([
    ["white", 0, 48000],
    ["pink", 3.01, 44100],
    ["pink", 3.01, 96000],
  ])("makes %s noise fall by %f dB an octave at %i Hz", async (mode, slope, rate) => {
    const out = await noise({ mode }, { rate, seconds: 2 ** 17 / rate });
    const levels = [0, 3, 5, 6].map((n) => bandDecibels(out, 125 * 2 ** n, 250 * 2 ** n, rate) + slope * n);
    expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(1.5);
    expect(peak(out)).toBeLessThanOrEqual(1);
    expect(rms(out)).toBeGreaterThan(0.17);
  });

  it.each([44100, 96000])("scatters dust as a Poisson process, as dense as it is told, at %i Hz", async (rate) => {
    const clicks = async (density, seconds) =>
      (await noise({ mode: "dust", density }, { rate, seconds })).map((x) => Number(x !== 0));
    expect(peak(await clicks(0, 1))).toBe(0);
    expect(mean(await clicks(1, 1)) * (rate / 10000)).toBeCloseTo(1, 1);
    const gaps = intervals(await clicks(0.5, 8));
    expect(Math.abs(rate / mean(gaps) - 100)).toBeLessThan(12);
    expect(Math.abs(deviation(gaps) / mean(gaps) - 1)).toBeLessThan(0.15);
  });
});
