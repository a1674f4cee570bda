import { describe, expect, it } from "vitest";
import { centroid, gap, peak, slice, steepest } from "../../support/measure.js";
import { patchOf, solo } from "../../support/rack.js";
import { clock, noise, pulses, sine } from "../../support/signals.js";

const delay = async (params, feeds, take = {}) =>
  (await solo("Delay", { params: { mix: 1, feedback: 0, ...params }, feeds, ...take })).out;
const echoes = (out) => Array.from(out.keys()).filter((i) => Math.abs(out[i]) > 0.1);
const click = (at = 0) => pulses(1, [at], 1);

describe("Delay", () => {
  it.each([44100, 96000])("repeats on time, each echo softer by the feedback, at %i Hz", async (rate) => {
    const out = await delay({ time: 0.1, feedback: 0.5 }, { in: click() }, { rate, seconds: 0.45 });
    expect(echoes(out).map((at) => [at / rate, out[at]])).toEqual([1, 2, 3, 4].map((n) => [n / 10, 2 / 2 ** n]));
  });

  it("passes the dry sound untouched with no mix", async () => {
    expect(gap(await delay({ mix: 0 }, { in: noise(1) }), noise(1))).toBe(0);
  });

  it("takes its time from a clock, multiplied and divided, and keeps it when the clock stops", async () => {
    const out = await delay({ multiply: 3, divide: 4 }, { in: click(30000), clock: clock(0.4, 6004) });
    expect(echoes(out)).toEqual([30000 + 4503]);
  });

  it("halves a clocked time that does not fit", async () => {
    const feeds = { in: click(24000), clock: clock(1, 9000) };
    expect(echoes(await delay({ multiply: 4 }, feeds, { config: { max_seconds: 0.5 } }))).toEqual([24000 + 18000]);
  });

  it("does not follow a clock's small waverings", async () => {
    const starts = Array.from({ length: 10 }, (_, n) => 4800 * n + (n > 1 ? 9 * (n % 2) : 0));
    const out = await delay({}, { in: noise(1), clock: pulses(1, starts) });
    expect(gap(slice(out, 0.3), slice(noise(1), 0.2))).toBeLessThan(1e-6);
  });

  it("does not click when its time jumps, sweeps, or passes to a clock", async () => {
    const tone = sine(1, 110).map((x, i) => x * Math.min(1, i / 2400));
    const score = [0.013, 0.21, 0.0777].map((value, n) => ({ at: 0.4 + 0.03 * n, do: "set", to: "m.time", value }));
    const takes = await Promise.all([
      delay({ time: 0.1 }, { in: tone }, { score }),
      delay({}, { in: tone, time: sine(1, 2, 0.05).map((x) => x + 0.06) }),
      delay({ time: 0.1 }, { in: tone, clock: clock(1, 3333, { first: 20000 }) }),
    ]);
    for (const out of takes) expect(steepest(out)).toBeLessThan(1.1 * steepest(tone));
  });

  it("darkens each echo with damping", async () => {
    const out = await delay({ time: 0.1, feedback: 0.8, damping: 0.5 }, { in: noise(0.05, 0.5) });
    const [first, second, third] = [1, 2, 3].map((n) => centroid(slice(out, n / 10, n / 10 + 0.05)));
    expect(second).toBeLessThan(0.9 * first);
    expect(third).toBeLessThan(0.9 * second);
  });

  it("stays bounded at full feedback, and below it ends in true silence", async () => {
    expect(peak(await delay({ time: 0.01, feedback: 1 }, { in: sine(1, 100) }))).toBeLessThanOrEqual(3);
    const tail = await delay({ time: 0.002, feedback: 0.7, damping: 0.5 }, { in: click() });
    expect(tail.some((x) => x !== 0 && Math.abs(x) < 1e-30)).toBe(false);
    expect(peak(slice(tail, 0.5))).toBe(0);
  });

  it("is as long as its config allows", async () => {
    const take = { config: { max_seconds: 10 }, seconds: 10.1, rate: 8000 };
    expect(echoes(await delay({ time: 10 }, { in: click() }, take))).toEqual([80000]);
    expect(() => patchOf({ modules: { m: { type: "Delay", params: { time: 10 } } } })).toThrow(/out of range/);
  });
});
