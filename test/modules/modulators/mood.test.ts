import { describe, expect, it } from "vitest";
import { steepest } from "../../support/measure.js";
import { render, solo } from "../../support/rack.js";
import { signal } from "../../support/signals.js";

describe("Mood", () => {
  it("starts at its settings", async () => {
    const out = await solo("Mood", { params: { arousal: 0.25, vitality: 1, emotion: "anger" }, seconds: 0.01 });
    expect([out.arousal[0], out.vitality[0], out.emotion[0]]).toEqual([0.25, 1, 6]);
  });

  it.each([44100, 96000])("smooths a jump with its time constant, and arrives exactly, at %i Hz", async (rate) => {
    const feeds = { arousal: signal(2.1, (t) => Number(t > 0.1), rate) };
    const { arousal } = await solo("Mood", { params: { smoothing: 0.1 }, feeds, seconds: 2, rate });
    expect(arousal[0.2 * rate]).toBeCloseTo(1 - 1 / Math.E, 2);
    expect(steepest(arousal)).toBeLessThan(11 / rate);
    expect(arousal.at(-1)).toBe(1);
  });

  it("picks a scale through a plain cable", async () => {
    const modules = { mood: { type: "Mood" }, q: { type: "Quantizer", params: { in: 61.2 } } };
    const score = [{ at: 0.05, do: "set", to: "mood.emotion", value: "fear" }];
    const cables = [{ from: "mood.emotion", to: "q.scale" }];
    const [note] = await render({ modules, cables }, { taps: ["q.out"], score, seconds: 0.1 });
    expect([note[0], note.at(-1)]).toEqual([62, 61]);
  });
});
