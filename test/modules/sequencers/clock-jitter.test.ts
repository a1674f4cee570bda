import { describe, expect, it } from "vitest";
import { mean, rises } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { clock, pulses, seeded } from "../../support/signals.js";
import { deviation, differences, share } from "./stepping.js";

const MODES = ["uniform", "gaussian", "correlation"];
const PERIOD = 240;
const even = clock(5, PERIOD);
const jitter = async (params, input = even) =>
  rises((await solo("ClockJitter", { params, feeds: { in: input }, seconds: 5 })).out);

/** How late each pulse is, in periods, once the period is known. */
const errors = async (params) => (await jitter(params)).map((at, n) => at / PERIOD - n).slice(3);

function followsOn(values) {
  const middle = mean(values);
  return mean(values.slice(1).map((x, n) => (x - middle) * (values[n] - middle))) / deviation(values) ** 2;
}

describe("ClockJitter", () => {
  it("is a metronome at no amount", async () => {
    expect(await jitter({ amount: 0 })).toEqual(rises(even));
  });

  it("goes from a little early or late to no pulse at all", async () => {
    const [human, drunk, lost] = await Promise.all([0.3, 0.7, 1].map((amount) => errors({ amount })));
    expect(Math.min(...human)).toBeCloseTo(-0.04, 2);
    expect(Math.max(...human)).toBeCloseTo(0.04, 2);
    expect(deviation(drunk)).toBeGreaterThan(0.12);
    // How well the pulses line up on the beat: 1 for a metronome, 0 for no beat.
    expect(Math.abs(mean(lost.map((error) => Math.cos(2 * Math.PI * error))))).toBeLessThan(0.1);
  });

  it("makes mostly small errors when gaussian", async () => {
    const found = await errors({ amount: 1, mode: "gaussian" });
    const sigma = deviation(found);
    expect(Math.abs(share(found, (error) => Math.abs(error) < sigma) - 0.68)).toBeLessThan(0.04);
    expect(share(found, (error) => Math.abs(error) > 2 * sigma)).toBeGreaterThan(0.02);
  });

  it("rushes for a few beats and then drags when correlated", async () => {
    const found = await errors({ amount: 0.7, mode: "correlation" });
    expect(followsOn(found)).toBeGreaterThan(0.7);
    expect(followsOn(differences(found))).toBeGreaterThan(0.3);
    expect(Math.abs(followsOn(await errors({ amount: 0.7 })))).toBeLessThan(0.1);
  });

  it("sits ahead of the beat or behind it with bias", async () => {
    expect(Math.max(...(await errors({ bias: -1 })))).toBeLessThan(-0.15);
    expect(Math.min(...(await errors({ bias: 1 })))).toBeGreaterThan(0.15);
  });

  it.each(MODES)("never drops, doubles or reorders a pulse in %s mode, as the tempo jumps", async (mode) => {
    const random = seeded(5);
    const starts = [0];
    for (let period = 500; starts.at(-1) < 220000; starts.push(starts.at(-1) + period)) {
      if (random() < 0.2) period = 10 + Math.floor(2000 * random() ** 2);
    }
    // An odd last step, so that no further pulse is foreseen.
    starts.push(starts.at(-1) + 5000);
    for (const bias of [-1, 0, 1]) {
      const played = await jitter({ amount: 1, mode, bias }, pulses(5, starts, 4));
      expect(played).toHaveLength(starts.length);
      expect(played.every((at, n) => at >= (starts[n - 1] ?? 0) && at <= (starts[n + 1] ?? Infinity) + 2)).toBe(true);
    }
  });
});
