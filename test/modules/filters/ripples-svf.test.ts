import { describe, expect, it } from "vitest";
import { cents, decibels, gap, peak, rms, slice, steepest, strongest } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { noise, pulses, signal, sine } from "../../support/signals.js";

const filter = (params, feeds = {}, take = {}) => solo("RipplesSvf", { params, feeds, seconds: 0.3, ...take });

/** The gain of each output for a quiet tone, in decibels. */
async function gains(params, hz, rate = 48000) {
  const outputs = await filter(params, { in: sine(0.3, hz, 0.01, rate) }, { rate });
  const gain = (samples) => decibels((rms(slice(samples, 0.2, 0.3, rate)) * Math.SQRT2) / 0.01);
  return Object.fromEntries(Object.entries(outputs).map(([name, samples]) => [name, gain(samples)]));
}

/** The textbook filter with no resonance, a sample at a time in double precision. */
function textbook(input, sweep) {
  let [bandState, lowState] = [0, 0];
  return input.map((x, i) => {
    const g = Math.tan((Math.PI * 1000 * 1000 ** sweep[i]) / 48000);
    const band = (bandState + g * (x - lowState)) / (1 + g * (g + Math.SQRT2));
    const low = lowState + g * band;
    [bandState, lowState] = [2 * band - bandState, 2 * low - lowState];
    return low;
  });
}

describe("RipplesSvf", () => {
  it.each([44100, 96000])("has all four responses, at 12 dB an octave, at %i Hz", async (rate) => {
    const [below, at, above] = await Promise.all([50, 400, 3200].map((hz) => gains({ base_cutoff: 400 }, hz, rate)));
    for (const passed of [below.lp, below.notch, above.hp, above.notch]) expect(Math.abs(passed)).toBeLessThan(0.2);
    for (const edge of [at.lp, at.bp, at.hp]) expect(edge).toBeCloseTo(-3, 1);
    for (const stopped of [below.hp, above.lp]) expect(stopped).toBeCloseTo(-36.2, 0);
    expect(at.notch).toBeLessThan(-60);
  });

  it.each([
    [30, 0, 1],
    [2000, 0.7, 1],
    [5000, 0.9, 0.1],
    [440, 0.9, 3],
  ])("gives the same low-pass at %i Hz by its short way as in full", async (base_cutoff, base_resonance, level) => {
    const take = [{ base_cutoff, base_resonance }, { in: signal(0.3, (t) => level * (2 * ((440 * t) % 1) - 1)) }];
    const [short, full] = await Promise.all([filter(...take, { outputs: ["out"] }), filter(...take)]);
    expect(peak(full.lp)).toBeGreaterThan(0.01);
    expect(gap(short.out, full.lp)).toBeLessThan(1e-4 * level);
  });

  it("blends from low through band to high with `mode`", async () => {
    for (const [mode, a, b] of [
      [0, "lp", "lp"],
      [0.25, "lp", "bp"],
      [0.5, "bp", "bp"],
      [1, "hp", "hp"],
    ]) {
      const all = await filter({ mode }, { in: noise(0.3) });
      const { out } = await filter({ mode }, { in: noise(0.3) }, { outputs: ["out"] });
      const expected = all[a].map((x, i) => (x + all[b][i]) / 2);
      expect(gap(out, expected)).toBeLessThan(1e-6);
    }
  });

  it("rings above a resonance of 0.7, to which the input adds", async () => {
    const ringing = await gains({ base_resonance: 0.7 }, 1000);
    expect(ringing.lp).toBeGreaterThan(10);
    expect((await gains({ base_resonance: 0.3, resonance: 0.4 }, 1000)).lp).toBeCloseTo(ringing.lp, 2);
  });

  it.each([
    [{ base_cutoff: 110 }, 110, 48000],
    [{ base_cutoff: 1000 }, 1000, 44100],
    [{ base_cutoff: 20, cutoff: 2 / 3 }, 2000, 96000],
    [{ base_cutoff: 5000, cutoff: -1 / 3 }, 500, 48000],
    [{ base_cutoff: 6000 }, 6000, 48000],
  ])("starts by itself and sings a pure tone at the cutoff: %j", async (params, hz, rate) => {
    const { out } = await filter({ ...params, base_resonance: 1 }, {}, { rate, seconds: 1, outputs: ["out"] });
    const tone = slice(out, 0.6, 1, rate);
    const found = strongest(tone, { rate });
    expect(Math.abs(cents(found.hz, hz))).toBeLessThan(3);
    expect(found.amplitude).toBeGreaterThan(0.5);
    expect(found.amplitude).toBeLessThan(1);
    expect(decibels(strongest(tone, { rate, from: 1.5 * hz }).amplitude / found.amplitude)).toBeLessThan(-40);
  });

  it("holds its cutoff within 20 Hz to 20 kHz", async () => {
    expect((await gains({ base_cutoff: 20000, cutoff: 1 }, 20000)).lp).toBeCloseTo(-3, 0);
    expect((await gains({ base_cutoff: 20, cutoff: -1 }, 160)).lp).toBeCloseTo(-36, 0);
  });

  it.each([
    ["still", () => 0.1, 1e-5],
    // A smooth sweep is interpolated, and its error only has to be 60 dB below the input.
    ["swept by an envelope", (t) => 0.7 * Math.exp(-60 * t) - 0.3, 3e-4],
    ["swept by a tone", (t) => 0.3 * Math.sin(2 * Math.PI * 3000 * t), 1e-5],
    ["stepped", (t) => (Math.floor(t * 730) % 2) * 0.6 - 0.3, 1e-5],
  ])("matches the textbook filter when its cutoff is %s", async (_, at, tolerance) => {
    const feeds = { in: noise(0.3, 0.3), cutoff: signal(0.3, at) };
    expect(gap((await filter({}, feeds)).out, textbook(feeds.in, feeds.cutoff))).toBeLessThan(tolerance);
  });

  it("is clean with no drive, and adds harmonics with it", async () => {
    const third = async (drive) => {
      const { out } = await filter({ base_cutoff: 10000, drive }, { in: sine(0.3, 200) });
      return decibels(strongest(slice(out, 0.1), { from: 500 }).amplitude);
    };
    expect(await third(0)).toBeLessThan(-90);
    expect(await third(1)).toBeGreaterThan(-15);
  });

  it.each([0, 0.7, 0.9, 1])("makes no huge peak as the cutoff leaps between its ends at resonance %f", async (r) => {
    const cutoff = signal(1, (t) => (Math.floor(t * t * 60) % 2 ? -1 : 1));
    const saw = signal(1, (t) => 2 * ((t * 110) % 1) - 1);
    const { out } = await filter({ base_resonance: r }, { in: saw, cutoff }, { seconds: 1 });
    expect(peak(out)).toBeLessThan(3.5);
  });

  it.each(["base_cutoff", "base_resonance", "mode", "drive"])("does not click when %s jumps", async (name) => {
    const score = [{ at: 0.1025, do: "set", to: `m.${name}`, value: name === "base_cutoff" ? 20000 : 0.9 }];
    const { out } = await filter({ base_cutoff: 200 }, { in: sine(0.3, 100, 0.5) }, { score });
    expect(steepest(out)).toBeLessThan(0.05);
  });

  it.each([100, 12000])("rings out into true silence at %i Hz, with no denormals", async (base_cutoff) => {
    const { out, hp } = await filter({ base_cutoff, base_resonance: 0.5 }, { in: pulses(1, [0]) }, { seconds: 1 });
    for (const tail of [out, hp]) {
      expect(tail.some((x) => x !== 0 && Math.abs(x) < 1e-36)).toBe(false);
      expect(peak(slice(tail, 0.9))).toBe(0);
    }
  });

  it("sounds again within 100 ms of a NaN at its inputs", async () => {
    const feeds = { in: sine(0.3, 200), cutoff: signal(0.3, () => 0) };
    feeds.in[4800] = feeds.cutoff[4900] = Number.NaN;
    const { out } = await filter({}, feeds);
    expect(rms(slice(out, 0.2))).toBeCloseTo(Math.SQRT1_2, 2);
  });
});
