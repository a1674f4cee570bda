import { describe, expect, it } from "vitest";
import { gap, peak, slice, steepest } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { constant, pulses, signal, sine } from "../../support/signals.js";

const envelope = async (params, feeds, take = {}) =>
  (await solo("StagesEnvelope", { params: { attack: 0.1, decay: 0.2, shape: 0, ...params }, feeds, ...take })).out;
const held = (from, to) => signal(1, (t) => Number(t >= from && t < to));
const struck = { trigger: pulses(1, [0]) };
const levels = (out, times) => times.map((seconds) => out[Math.round(48000 * seconds)]);
const near = (values) => values.map((x) => expect.closeTo(x, 2));

describe("StagesEnvelope", () => {
  it.each([44100, 48000, 96000])("plays a whole attack and decay from a trigger's sample at %i Hz", async (rate) => {
    const out = await envelope({}, { trigger: pulses(0.5, [77], 1, rate) }, { rate, seconds: 0.5 });
    const ideal = (t) => Math.max(0, Math.min(t / 0.1, 1 - (t - 0.1) / 0.2));
    const expected = signal(0.5, (_, i) => ideal((i - 76) / rate), rate);
    expect(out.findIndex((x) => x > 0)).toBe(77);
    expect(gap(out, expected)).toBeLessThan(3e-4);
    expect([peak(out), out.at(-1)]).toEqual([1, 0]);
  });

  it.each([-1, -0.5, 0.5, 1])("keeps to its curve at shape %f, however long the stage", async (shape) => {
    const bend = 2 ** (-5 * shape);
    for (const attack of [0.01, 0.2, 1]) {
      const out = await envelope({ attack, shape }, struck, { seconds: attack });
      const curve = (t) => (bend * t) / (1 + (bend - 1) * t);
      expect(
        gap(
          out,
          signal(attack, (_, i) => curve((i + 1) / (48000 * attack))),
        ),
      ).toBeLessThan(1e-4);
    }
  });

  it("sustains while the gate is high, and releases in the decay time", async () => {
    const out = await envelope({ sustain: 0.6 }, { gate: held(0, 0.5) });
    expect(levels(out, [0.05, 0.1, 0.2, 0.3, 0.49, 0.6, 0.7])).toEqual(near([0.5, 1, 0.8, 0.6, 0.6, 0.3, 0]));
  });

  it("attacks again on a trigger under a held gate, and returns to the sustain", async () => {
    const out = await envelope({}, { gate: held(0, 1), trigger: pulses(1, [24000]) });
    expect(levels(out, [0.5, 0.6, 0.9])).toEqual(near([0.5, 1, 0.5]));
  });

  it("blooms and hangs on at shape -1, and swells and slams shut at 1", async () => {
    const [bloom, drop, tail] = levels(await envelope({ shape: -1 }, struck), [0.012, 0.125, 0.2]);
    expect(bloom).toBeGreaterThan(0.8);
    expect(drop).toBeLessThan(0.2);
    expect(tail).toBeGreaterThan(0.02);
    const [swell, top, late, over] = levels(await envelope({ shape: 1 }, struck), [0.085, 0.1, 0.27, 0.301]);
    expect(swell).toBeLessThan(0.2);
    expect([top, over]).toEqual(near([1, 0]));
    expect(late).toBeGreaterThan(0.8);
  });

  it.each([
    ["released in its attack", { gate: held(0, 0.05) }],
    ["released in its decay", { gate: held(0, 0.15) }],
    ["retriggered in its release", { gate: held(0, 0.35), trigger: pulses(1, [19211]) }],
    ["retriggered twice in a block", { trigger: pulses(1, [0, 9601, 9611], 3) }],
  ])("starts from the present level when %s", async (_, feeds) => {
    expect(steepest(await envelope({}, feeds))).toBeLessThan(1.01 / 4800);
    expect(steepest(await envelope({ shape: -1 }, feeds))).toBeLessThan(32 / 4800);
  });

  it.each([
    ["shape", -1],
    ["sustain", 0],
    ["decay", 0.05],
    ["response", 0],
  ])("makes no step when %s is set in mid-decay", async (name, value) => {
    const score = [{ at: 0.2, do: "set", to: `m.${name}`, value }];
    const out = await envelope({ response: name === "response" ? 1 : 0 }, { gate: held(0, 1) }, { score });
    expect(steepest(out)).toBeLessThan(0.005);
  });

  it("follows its sustain level at audio rate", async () => {
    const sustain = sine(1, 3000, 0.5).map((x) => x + 0.5);
    const out = await envelope({}, { gate: held(0, 1), sustain });
    expect(gap(slice(out, 0.31), slice(sustain, 0.31))).toBe(0);
  });

  it("makes a soft hill of a gate with a slow response, and still ends at zero", async () => {
    const sharp = { attack: 0.001, decay: 0.01, sustain: 1 };
    const out = await envelope({ ...sharp, response: 0.8 }, { gate: held(0, 0.5) }, { seconds: 6 });
    expect(steepest(out)).toBeLessThan(3e-4);
    expect(out[24000]).toBeGreaterThan(0.95);
    expect(out[36000]).toBeGreaterThan(0.3);
    expect(out.at(-1)).toBe(0);
  });

  it("keeps time over its longest decay", async () => {
    const state = { stage: 4, from: 1, elapsed: 0.95, level: 0.05 };
    const out = await envelope({ decay: 30 }, { gate: constant(2, 0) }, { state, seconds: 2, rate: 96000 });
    expect(out.indexOf(0) / 96000).toBeCloseTo(1.5, 3);
  });
});
