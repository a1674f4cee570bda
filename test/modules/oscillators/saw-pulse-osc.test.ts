import { describe, expect, it } from "vitest";
import { cents, decibels, gap, mean, noteToHz, peak, spectrum, strongest } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { signal } from "../../support/signals.js";

const osc = (params, take = {}) => solo("SawPulseOsc", { params, seconds: 0.5, ...take });
const harmonic = (samples, n) => strongest(samples, { from: 220 * n - 20, to: 220 * n + 20 }).amplitude;

describe("SawPulseOsc", () => {
  it.each([44100, 96000])("is in tune at %i Hz", async (rate) => {
    for (const pitch of [33, 69.5, 127]) {
      const { saw } = await osc({ pitch }, { rate });
      expect(Math.abs(cents(strongest(saw, { rate }).hz, noteToHz(pitch)))).toBeLessThan(0.5);
    }
  });

  it("has the harmonics of a saw and of a square", async () => {
    const { saw, pulse } = await osc({ pitch: 57 });
    for (const n of [1, 2, 3, 15]) expect(Math.abs(decibels((harmonic(saw, n) * n * Math.PI) / 2))).toBeLessThan(0.4);
    expect(harmonic(pulse, 1)).toBeCloseTo(4 / Math.PI, 2);
    expect(decibels(harmonic(pulse, 2))).toBeLessThan(-90);
    expect(peak(saw)).toBeLessThanOrEqual(1);
  });

  it("is high for the share of a cycle that `width` says, with no DC", async () => {
    const { pulse } = await osc({ pitch: 57, width: 0.2 });
    expect(mean(pulse.map((x) => Number(x > 0.6)))).toBeCloseTo(0.2, 2);
    expect(mean(pulse)).toBeCloseTo(0, 3);
  });

  it.each([60, 84, 100])("keeps aliases under 10 kHz 60 dB down at note %i", async (pitch) => {
    const hz = noteToHz(pitch);
    for (const wave of Object.values(await osc({ pitch, width: 0.3 }))) {
      const { amplitudes, binHz } = spectrum(wave);
      const between = (bin) => Math.abs(bin * binHz - hz * Math.round((bin * binHz) / hz)) > 15;
      const aliases = amplitudes.filter((_, bin) => bin * binHz < 10000 && between(bin));
      expect(decibels(Math.max(...aliases) / strongest(wave).amplitude)).toBeLessThan(-60);
    }
  });

  it.each([50, 77.7, 101, 127])("plays the same whether its pitch is still at %f or barely moves", async (pitch) => {
    const still = await osc({ pitch }, { seconds: 0.02 });
    const wobble = signal(1, (_, i) => pitch - (i % 32 === 0 ? 1e-5 : 0));
    const moving = await osc({}, { seconds: 0.02, feeds: { pitch: wobble } });
    expect(gap(moving.saw, still.saw)).toBeLessThan(1e-3);
    expect(gap(moving.pulse, still.pulse)).toBeLessThan(1e-3);
  });

  it("changes pitch on the very sample", async () => {
    const { saw } = await osc({}, { feeds: { pitch: signal(1, (_, i) => (i < 45 ? 45 : 57)) } });
    const hzAt = (i) => (saw[i + 1] - saw[i]) * 24000;
    expect([hzAt(44), hzAt(45)]).toEqual([expect.closeTo(110, 1), expect.closeTo(220, 1)]);
  });
});
