import { describe, expect, it } from "vitest";
import { gap, peak, rises, slice } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { clock, noise, pulses, signal, sine } from "../../support/signals.js";

describe("SampleAndHold", () => {
  it("holds the sample at each rising edge, of any size", async () => {
    const input = noise(0.1, 100);
    const starts = [5, 9, 1000, 3333];
    const { out } = await solo("SampleAndHold", {
      feeds: { in: input, trigger: pulses(0.1, starts, 2) },
      seconds: 0.1,
    });
    expect(out).toEqual(input.map((_, i) => input[starts.findLast((start) => start <= i)] ?? 0));
  });

  it("takes one sample from a long gate", async () => {
    const feeds = { in: signal(1, (t) => t), trigger: clock(1, 12000, { width: 9000 }) };
    expect(new Set((await solo("SampleAndHold", { feeds })).out)).toEqual(new Set([0, 0.25, 0.5, 0.75]));
  });
});

describe("Comparator", () => {
  it("is high on just the samples above the threshold", async () => {
    const feeds = { in: noise(0.1, 50), threshold: sine(0.1, 300, 20) };
    const { out, inverted } = await solo("Comparator", { params: { hysteresis: 0 }, feeds, seconds: 0.1 });
    expect(out).toEqual(feeds.in.map((x, i) => Number(x > feeds.threshold[i])));
    expect(inverted).toEqual(out.map((x) => 1 - x));
  });

  it("does not chatter on noise within its hysteresis", async () => {
    const hiss = noise(1, 0.04);
    const feeds = { in: sine(1, 5).map((x, i) => x + hiss[i]) };
    const { out } = await solo("Comparator", { params: { threshold: 0.5, hysteresis: 0.1 }, feeds });
    expect(rises(out)).toHaveLength(5);
  });
});

describe("EnvelopeFollower", () => {
  it.each([44100, 96000])("rises and falls with its time constants at %i Hz", async (rate) => {
    const feeds = { in: signal(1, (t, i) => (t < 0.5 ? 0.25 * (-1) ** i : 0), rate) };
    const { out } = await solo("EnvelopeFollower", { params: { attack: 0.02, release: 0.1, gain: 2 }, feeds, rate });
    const expected = [0.5 - 0.5 / Math.E, 0.5, 0.5 / Math.E].map((x) => expect.closeTo(x, 2));
    expect([0.02, 0.4, 0.6].map((t) => out[Math.round(t * rate)])).toEqual(expected);
  });

  it("reads the peak of a tone with little ripple, and ends in true silence", async () => {
    const params = { release: 0.05 };
    const { out } = await solo("EnvelopeFollower", { params, feeds: { in: sine(0.5, 440, 0.6) }, seconds: 2.5 });
    expect(peak(slice(out, 0.1, 0.5).map((x) => x - 0.6))).toBeLessThan(0.02);
    expect(out.at(-1)).toBe(0);
  });
});

describe("Slew", () => {
  const leap = (rate) => ({ in: signal(2, (t) => (t >= 0.1 && t < 1 ? 72 : 60), rate) });

  it.each([44100, 96000])("goes 99 %% of the way in its time, and then arrives, at %i Hz", async (rate) => {
    const { out } = await solo("Slew", { params: { rise: 0.1, fall: 0.5 }, feeds: leap(rate), seconds: 2, rate });
    const expected = [60, 71.88, 72, 60.12].map((x) => expect.closeTo(x, 3));
    expect([0, 0.2, 0.9, 1.5].map((t) => out[Math.round(t * rate)])).toEqual(expected);
  });

  it("takes its time for each unit when linear", async () => {
    const params = { shape: "linear", rise: 0.05, fall: 0.01 };
    const { out } = await solo("Slew", { params, feeds: leap(48000), seconds: 2 });
    expect([0.4, 0.8, 1.06].map((t) => out[48000 * t])).toEqual([66, 72, 66].map((x) => expect.closeTo(x, 2)));
  });

  it.each(["exponential", "linear"])("is a wire at no time when %s", async (shape) => {
    const { out } = await solo("Slew", { params: { shape, rise: 0, fall: 0 }, feeds: { in: noise(1) } });
    expect(gap(out, noise(1))).toBeLessThan(1e-7);
  });
});
