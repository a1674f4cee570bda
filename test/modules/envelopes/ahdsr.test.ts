import { describe, expect, it } from "vitest";
import { steepest } from "../../support/measure.js";
import { RATE, solo } from "../../support/rack.js";
import { signal } from "../../support/signals.js";

const params = { attack: 0.1, hold: 0.1, decay: 0.2, sustain: 0.5, release: 0.1, curve: 0 };

describe("AHDSR", () => {
  it.each([44100, 96000])("keeps the time of each stage at %i Hz", async (rate) => {
    const gate = Float32Array.from({ length: rate }, (_, i) => Number(i < 0.6 * rate));
    const { out } = await solo("AHDSR", { params, rate, feeds: { gate } });
    const levels = [0.05, 0.1, 0.19, 0.3, 0.5, 0.65, 0.701].map((t) => out[Math.round(t * rate)]);
    expect(levels).toEqual([0.5, 1, 1, 0.75, 0.5, 0.25, 0].map((level) => expect.closeTo(level, 2)));
    expect(out.at(-1)).toBe(0);
  });

  it("goes through every stage on a trigger, from its very sample", async () => {
    const { out } = await solo("AHDSR", { params, feeds: { trigger: signal(1, (_, i) => Number(i === 7)) } });
    expect(out.findIndex((x) => x > 0)).toBe(7);
    expect([out[0.15 * RATE], out[0.4 * RATE], out[0.51 * RATE]]).toEqual([1, expect.closeTo(0.5, 2), 0]);
  });

  it("starts every stage from the present level", async () => {
    const gate = signal(2, (t) => Number(Math.sin(40 * t * t) > 0));
    const { out } = await solo("AHDSR", { params: { ...params, hold: 0, curve: 1 }, seconds: 2, feeds: { gate } });
    // The steepest that the curve itself gets: 32 times a straight release.
    expect(steepest(out)).toBeLessThan(32 / (0.1 * RATE));
  });
});
