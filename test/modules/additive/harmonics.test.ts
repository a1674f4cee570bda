import { describe, expect, it } from "vitest";
import { bandDecibels, cents, gap, peak, slice, spectrum, strongest } from "../../support/measure.js";
import { signal } from "../../support/signals.js";
import { cable, generator, hear, hearGenerator, levels, sharpest } from "./support.js";

describe("HarmonicGenerator", () => {
  it.each([
    ["all", [1, 1, 1, 1, 1, 1, 1, 1]],
    ["odd", [1, 0, 1, 0, 1, 0, 1, 0]],
    ["even", [1, 1, 0, 1, 0, 1, 0, 1]],
    ["odd-dominant", [1, 0.3, 1, 0.3, 1, 0.3, 1, 0.3]],
    ["fundamental-plus", [1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1]],
    ["octaves", [1, 1, 0, 1, 0, 0, 0, 1]],
    ["custom", [1, 0.2, 0.4, 0, 0, 0, 0, 0]],
    ["custom-2", [0, 0.6, 0.8, 0, 0, 0, 0, 0]],
    ["custom-4", [0, 0.6, 0.8, 0, 0, 0, 0, 0]],
  ])("has the DNA %s", async (dna_select, expected) => {
    const config = { dna_presets: [1, 0.2, 0.4, 0, 0.6, 0.8], dna_length: 3 };
    expect(levels(await hearGenerator(generator({ dna_select }, config)), 8)).toEqual(expected);
  });

  it("fills the gaps in the DNA as purity falls, and fades in a part of a harmonic", async () => {
    const g = generator({ dna_select: "odd", purity: 0.75, num_harmonics: 4.4 });
    expect(levels(await hearGenerator(g), 6)).toEqual([1, 0.25, 1, 0.25, 0.4, 0]);
  });

  it.each([
    ["zero", [0, 0, 0]],
    ["custom", [0.25, 0.6, 0.25]],
  ])("starts from %s phases, and keeps them to within -80 dB", async (phase_mode, phases) => {
    const g = generator({ num_harmonics: 3, pitch: 375 }, { phase_mode, custom_phases: [0.25, 0.6] });
    const sum = (t) => phases.reduce((total, p, i) => total + Math.sin(2 * Math.PI * (375 * (i + 1) * t + p)), 0);
    expect(gap(await hearGenerator(g), signal(0.25, sum))).toBeLessThan(3e-4);
  });

  it("takes random phases from the seed, which spread the peak", async () => {
    const [one, two] = await Promise.all([1, 2].map((seed) => hearGenerator(generator(), { seed })));
    expect(gap(one, two)).toBeGreaterThan(1);
    expect(peak(one)).toBeLessThan(0.5 * peak(await hearGenerator(generator({}, { phase_mode: "zero" }))));
  });
});

describe("RolloffProcessor", () => {
  it.each([
    [{}, {}, [1, 0.66, 0.52, 0.44]],
    [{ rolloff: 4 }, { rolloff_max: 5 }, [1, 0.06, 0.01, 0]],
    [{ rolloff: 2 }, { rolloff_curve: "exponential" }, [1, 0.5, 0.25, 0.125]],
    [{ rolloff: 2 }, { rolloff_curve: "custom", custom_curve: [0.5, 0, 0.8] }, [0.25, 0, 0.64, 0.64]],
  ])("shapes the harmonics with %j and %j", async (params, config, expected) => {
    const cables = [cable("g.spectrum", "r.spectrum_in"), cable("r.spectrum_out", "osc.spectrum_in")];
    const sound = await hear({ g: generator(), r: { type: "RolloffProcessor", params, config } }, cables);
    for (const [i, level] of levels(sound, 4).entries()) expect(Math.abs(level - expected[i])).toBeLessThan(0.006);
  });
});

describe("SpectrumToSignal", () => {
  const oscillators = (params, config = {}) => ({ osc: { type: "SpectrumToSignal", params, config } });

  it.each([44100, 48000, 96000])("is in tune at %i Hz, on its own pitch before the generator's", async (rate) => {
    const g = generator({ num_harmonics: 1 });
    expect(cents(strongest(await hearGenerator(g, { rate }), { rate }).hz, 200)).toBeCloseTo(0, 0);
    const own = await hearGenerator(g, { rate }, oscillators({ pitch: 330 }));
    expect(cents(strongest(own, { rate }).hz, 330)).toBeCloseTo(0, 0);
  });

  it("plays 1,400 harmonics of 16 Hz, and normalizes them to within full scale", async () => {
    const g = generator({ pitch: 16, num_harmonics: 1400 }, { max_harmonics: 1400, phase_mode: "zero" });
    const sound = await hearGenerator(g, { seconds: 1 }, oscillators({}));
    expect(peak(sound)).toBeLessThanOrEqual(1);
    for (const hz of [16, 11200, 22400]) {
      expect(1400 * strongest(sound, { from: hz - 4, to: hz + 4 }).amplitude).toBeCloseTo(1, 1);
    }
  });

  it("folds nothing back above Nyquist, unless told to", async () => {
    const stray = async (config) => {
      const sound = await hearGenerator(generator({ pitch: 1100 }), {}, oscillators({ normalize: 0 }, config));
      const { amplitudes, binHz } = spectrum(sound);
      return Math.max(...amplitudes.filter((_, bin) => Math.abs(((bin * binHz + 550) % 1100) - 550) > 50));
    };
    expect(await stray({})).toBeLessThan(1e-4);
    expect(await stray({ anti_alias: false })).toBeGreaterThan(0.5);
  });

  it("folds nothing back while a leap of pitch silences a harmonic", async () => {
    const g = generator({ dna_select: "custom" }, { dna_presets: [0, 0, 0, 1] });
    const feeds = { "g.pitch": signal(0.25, (t) => (t < 0.1 ? 1000 : 9000)) };
    const sound = await hearGenerator(g, { feeds });
    expect(bandDecibels(sound, 11500, 12500)).toBeLessThan(-110);
    expect(peak(slice(sound, 0.2))).toBe(0);
  });

  it.each([
    ["pitch", 100, 200],
    ["num_harmonics", 1, 4],
    ["dna_select", 1, 0],
    ["purity", 1, 0],
  ])("does not click when %s leaps", async (port, a, b) => {
    const feeds = { [`g.${port}`]: signal(0.5, (_, i) => (Math.floor(i / 2111) % 2 ? b : a)) };
    const g = generator({ num_harmonics: 4, dna_select: port === "purity" ? "odd" : "all" });
    const sound = await hearGenerator(g, { seconds: 0.5, feeds });
    expect(bandDecibels(sound, 5000, 20000)).toBeLessThan(-85);
    expect(sharpest(sound)).toBeLessThan(0.15);
  });
});

describe("DriftEngine", () => {
  /** How far the first two harmonics are out of tune, every tenth of a second. */
  async function strays(params, config, rate = 48000) {
    const modules = { g: generator({ pitch: 2000, num_harmonics: 2 }), d: { type: "DriftEngine", params, config } };
    const cables = [cable("d.drift_out", "g.drift"), cable("g.spectrum", "osc.spectrum_in")];
    const sound = await hear(modules, cables, { seconds: 3, rate });
    return [2000, 4000].map((hz) =>
      Array.from({ length: 30 }, (_, n) => {
        const part = slice(sound, n / 10, n / 10 + 0.02, rate);
        return strongest(part, { from: 0.8 * hz, to: 1.2 * hz, rate }).hz / hz - 1;
      }),
    );
  }
  const apart = (a, b) => gap(Float32Array.from(a), Float32Array.from(b));

  it.each(["random", "sine", "perlin"])("moves each harmonic its own way, within the amount: %s", async (pattern) => {
    const [first, second] = await strays({ amount: 0.02, rate: 2 }, { drift_pattern: pattern });
    expect(Math.max(...[...first, ...second].map(Math.abs))).toBeLessThan(0.0205);
    expect(Math.max(...first) - Math.min(...first)).toBeGreaterThan(0.008);
    expect(apart(first, second)).toBeGreaterThan(0.008);
  });

  it.each([48000, 96000])("moves them together at its rate without per_harmonic, at %i Hz", async (rate) => {
    const [first, second] = await strays(
      { amount: 0.02, rate: 1 },
      { drift_pattern: "sine", per_harmonic: false },
      rate,
    );
    expect(apart(first, second)).toBeLessThan(3e-4);
    expect(
      apart(
        first.slice(5),
        first.map((x) => -x),
      ),
    ).toBeLessThan(5e-4);
    expect(Math.max(...first)).toBeGreaterThan(0.018);
  });

  it("does nothing at amount 0", async () => {
    expect(Math.max(...(await strays({ amount: 0 }, {})).flat().map(Math.abs))).toBeLessThan(1e-4);
  });
});
