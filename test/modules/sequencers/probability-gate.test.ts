import { describe, expect, it } from "vitest";
import { gap, rises } from "../../support/measure.js";
import { render, solo } from "../../support/rack.js";
import { clock, noise } from "../../support/signals.js";

const input = clock(2, 48, { width: 29 });
const through = (params, feeds = {}) => solo("ProbabilityGate", { params, feeds: { in: input, ...feeds }, seconds: 2 });

describe("ProbabilityGate", () => {
  it("is transparent at 1 and shut at 0", async () => {
    expect(gap((await through({ probability: 1 })).out, input)).toBe(0);
    expect(rises((await through({ probability: 0 })).out)).toEqual([]);
  });

  it.each([0.1, 0.5, 0.9])("passes a share of %f", async (probability) => {
    expect(Math.abs(rises((await through({ probability })).out).length / 2000 - probability)).toBeLessThan(0.035);
  });

  it("sends each gate whole to one output or the other, however the chance moves", async () => {
    const { out, dropped } = await through({}, { probability: noise(2).map(Math.abs) });
    const split = (start) => [out, dropped].map((gate) => gate.subarray(start, start + 48).reduce((a, b) => a + b));
    expect(new Set(rises(input).map((start) => split(start).join()))).toEqual(new Set(["29,0", "0,29"]));
  });

  it("repeats its pattern for the same seed only", async () => {
    const [a, again, b] = await Promise.all([0.2, 0.2, 0.21].map(async (seed) => rises((await through({ seed })).out)));
    expect(again).toEqual(a);
    expect(b).not.toEqual(a);
  });

  it("passes a quarter when two halves are chained", async () => {
    const modules = { a: { type: "ProbabilityGate" }, b: { type: "ProbabilityGate" } };
    const cables = [{ from: "a.out", to: "b.in" }];
    const [out] = await render({ modules, cables }, { taps: ["b.out"], feeds: { "a.in": input }, seconds: 2 });
    expect(Math.abs(rises(out).length / 2000 - 0.25)).toBeLessThan(0.035);
  });
});
