import { describe, expect, it } from "vitest";
import { gap, rises, steepest } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { pulses, signal } from "../../support/signals.js";
import { changes } from "../sequencers/stepping.js";

const lfo = async (params, take = {}) => (await solo("LFO", { params, ...take })).out;

describe("LFO", () => {
  it.each([
    ["sine", [0, Math.SQRT1_2, 1, -Math.SQRT1_2, -1]],
    ["triangle", [0, 0.5, 1, -0.5, -1]],
    ["saw", [-1, -0.75, -0.5, 0.25, 0.5]],
    ["square", [1, 1, 1, -1, -1]],
  ])("draws a %s", async (shape, levels) => {
    const { out, unipolar } = await solo("LFO", { params: { shape } });
    expect([0, 1, 2, 5, 6].map((eighth) => out[6000 * eighth])).toEqual(levels.map((x) => expect.closeTo(x, 4)));
    expect(
      gap(
        unipolar,
        out.map((x) => (x + 1) / 2),
      ),
    ).toBeLessThan(1e-6);
  });

  it("holds a new random value for each cycle", async () => {
    const out = await lfo({ shape: "random", frequency: 20 }, { seconds: 1.99 });
    expect(changes(out).map((at) => Math.round(at / 2400))).toEqual(Array.from({ length: 39 }, (_, n) => n + 1));
    const held = changes(out).map((at) => out[at]);
    expect(Math.max(...held) - Math.min(...held)).toBeGreaterThan(1.5);
  });

  it.each([44100, 96000])("keeps its frequency, and takes `rate` in octaves, at %i Hz", async (rate) => {
    const out = await lfo({ shape: "square", frequency: 2.5, rate: 2 }, { rate, seconds: 0.95 });
    expect(rises(out).map((at) => at / rate)).toEqual(Array.from({ length: 10 }, (_, n) => expect.closeTo(n / 10, 4)));
  });

  it("follows a moving rate", async () => {
    const out = await lfo({ shape: "saw" }, { feeds: { rate: signal(1, (t) => -t) } });
    expect((out.at(-1) + 1) / 2).toBeCloseTo(0.5 / Math.LN2, 4);
  });

  it("still moves at one cycle in six hours, late in its cycle", async () => {
    const out = await lfo({ shape: "saw", frequency: 1 / 21600 }, { state: { position: 0.9 }, seconds: 5 });
    expect((out.at(-1) - out[0]) / (10 / 21600)).toBeCloseTo(1, 2);
  });

  it("starts from `phase`, and returns there on the sample of a sync", async () => {
    const out = await lfo({ phase: 0.25 }, { feeds: { sync: pulses(1, [20011]) } });
    expect([out[0], out[20011]]).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 5)]);
    expect(out[20010]).toBeLessThan(0);
  });

  it("fades from one shape to another", async () => {
    const out = await lfo({}, { score: [{ at: 0.25, do: "set", to: "m.shape", value: "saw" }], seconds: 0.5 });
    expect(out[14400]).toBeCloseTo(-0.4, 4);
    expect(steepest(out)).toBeLessThan(0.003);
  });
});
