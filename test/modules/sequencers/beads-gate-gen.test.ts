import { describe, expect, it } from "vitest";
import { mean, peak, rises, slice } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { deviation, intervals, share } from "./stepping.js";

/** A minute at 40 events a second, in mean intervals. */
async function gaps(params) {
  const take = { params: { density: 1, ...params }, seconds: 60, rate: 16000, outputs: ["trigger"] };
  return intervals((await solo("BeadsGateGen", take)).trigger).map((samples) => samples / 400);
}

describe("BeadsGateGen", () => {
  it.each([44100, 96000])("is periodic at seed 0, with a gate for half of each interval, at %i Hz", async (rate) => {
    const { gate, trigger } = await solo("BeadsGateGen", { params: { seed: 0 }, seconds: 0.99, rate });
    expect(rises(trigger)).toEqual([0, rate / 4, rate / 2, (3 * rate) / 4]);
    expect(rises(gate)).toEqual(rises(trigger));
    expect(gate.indexOf(0) / rate).toBeCloseTo(0.125, 3);
  });

  it("comes in bursts with gaps between at seed 0.5", async () => {
    const found = await gaps({ seed: 0.5 });
    expect(share(found, (gap) => gap > 0.3 && gap < 1.4)).toBe(0);
    const bursts = found.map((gap) => (gap < 1 ? "x" : " ")).join("");
    expect(new Set(bursts.split(" ").slice(0, -1))).toEqual(new Set(["xx", "xxx", "xxxx", "xxxxx", "xxxxxx"]));
  });

  it("is a Poisson process at seed 1", async () => {
    const found = await gaps({ seed: 1 });
    for (const time of [0.3, 1, 2]) expect(share(found, (gap) => gap > time)).toBeCloseTo(Math.exp(-time), 1);
  });

  it.each([0.25, 0.5, 0.75, 1])("keeps its density at seed %f", async (seed) => {
    expect(mean(await gaps({ seed }))).toBeCloseTo(1, 1);
  });

  it("rushes or lays back with bias, and wavers with jitter", async () => {
    expect(mean(await gaps({ seed: 0, bias: -1 }))).toBeCloseTo(0.75, 2);
    expect(mean(await gaps({ seed: 0, bias: 1 }))).toBeCloseTo(1.25, 2);
    const wavering = await gaps({ seed: 0, jitter: 0.5 });
    expect(mean(wavering)).toBeCloseTo(1, 1);
    expect(deviation(wavering)).toBeGreaterThan(0.15);
  });

  it("falls silent at no density, and leaves no gate hanging", async () => {
    const score = [{ at: 0.02, do: "set", to: "m.density", value: 0 }];
    const { gate } = await solo("BeadsGateGen", { params: { seed: 0 }, score });
    expect(gate[0]).toBe(1);
    expect(peak(slice(gate, 0.04))).toBe(0);
  });
});
