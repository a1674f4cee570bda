import { describe, expect, it } from "vitest";
import { rises } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { pulses } from "../../support/signals.js";

const beats = async (take) => rises((await solo("Clock", take)).out);

describe("Clock", () => {
  it.each([44100, 48000, 96000])("fires at sample 0, then on the nearest sample, at %i Hz", async (rate) => {
    const found = await beats({ params: { bpm: 431 }, seconds: 5, rate });
    expect(found).toEqual(Array.from({ length: 36 }, (_, n) => Math.round((n * 60 * rate) / 431)));
  });

  it("is high for 32 samples", async () => {
    const { out } = await solo("Clock", { seconds: 0.1 });
    expect(out.indexOf(0)).toBe(32);
  });

  it("starts the beat afresh on a reset", async () => {
    expect(await beats({ feeds: { reset: pulses(1, [10007]) } })).toEqual([0, 10007, 34007]);
  });

  it("does not double a beat for a reset just beside it", async () => {
    expect(await beats({ feeds: { reset: pulses(1, [24040]) }, seconds: 0.9 })).toEqual([0, 24000]);
    expect(await beats({ feeds: { reset: pulses(1, [23960]) }, seconds: 0.9 })).toEqual([0, 23960]);
  });

  it("follows another clock to the sample, and takes over again when that stops", async () => {
    const outer = [5, 30005, 60005, 90005];
    const found = await beats({ params: { bpm: 600 }, feeds: { external: pulses(5, outer, 5) }, seconds: 5 });
    expect(found.filter((at) => at > 0 && at < 150000)).toEqual(outer);
    expect(found.filter((at) => at >= 192000)).toHaveLength(10);
  });

  it("adds no beats of its own to a heavily swung clock", async () => {
    const outer = Array.from({ length: 32 }, (_, n) => 12000 * (n >> 1) + 9600 * (n & 1));
    expect(await beats({ params: { bpm: 900 }, feeds: { external: pulses(4, outer) }, seconds: 4 })).toEqual(outer);
  });
});
