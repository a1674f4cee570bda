import { describe, expect, it } from "vitest";
import { rises } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { clock, pulses } from "../../support/signals.js";
import { changes, STEP, share, steps } from "./stepping.js";

const play = (params, count, take = {}, output = "cv_out") =>
  steps("TuringMachine", output, count, { params, ...take });

describe("TuringMachine", () => {
  it.each([7, 13, 16, 32])("plays the same %i steps for ever when locked", async (length) => {
    const notes = (await play({ change: 0, length }, 200)).slice(8);
    expect(notes.slice(length)).toEqual(notes.slice(0, -length));
    expect(new Set(notes).size).toBeGreaterThan(length / 2);
  });

  it("mirrors the loop on every pass at full change", async () => {
    const notes = await play({ change: 1 }, 100);
    for (let n = 8; n < 80; n++) expect(notes[n + 16]).toBeCloseTo(1 - notes[n], 6);
  });

  it.each([
    [0.1, 0.004],
    [0.3, 0.108],
    [0.5, 0.5],
    [0.7, 0.892],
  ])("at change %f flips a share of %f", async (change, chance) => {
    const bits = await play({ change }, 4000, {}, "gate_out");
    const error = share(bits.slice(16), (bit, n) => bit !== bits[n]) - chance;
    expect(Math.abs(error)).toBeLessThan(4 * Math.sqrt((chance * (1 - chance)) / 4000));
  });

  it("has a melody of its own for each seed", async () => {
    const [a, again, b] = await Promise.all([1, 1, 2].map((seed) => play({ change: 0 }, 16, { seed })));
    expect(again).toEqual(a);
    expect(b).not.toEqual(a);
  });

  it("moves pitch, gate and trigger on the sample of the clock", async () => {
    const feeds = { clock: clock(0.2, 333, { first: 7 }) };
    const out = await solo("TuringMachine", { params: { scale: 12, base: 36 }, feeds, seconds: 0.2 });
    expect(rises(out.trigger)).toEqual(rises(feeds.clock));
    expect(rises(feeds.clock)).toEqual(expect.arrayContaining(changes(out.pitch_out)));
    for (const at of rises(feeds.clock)) {
      expect(out.pitch_out[at]).toBeCloseTo(36 + 12 * out.cv_out[at], 4);
      expect(out.gate_out[at]).toBe(Number(out.cv_out[at] > 0.5));
    }
  });

  it("holds its note on a reset, and then plays step 1", async () => {
    const loop = await play({ change: 0 }, 16);
    const feeds = { clock: clock(0.2, 500), reset: pulses(0.2, [2200]) };
    const { cv_out } = await solo("TuringMachine", { params: { change: 0 }, feeds, seconds: 0.2 });
    expect([2499, 2500, 3000].map((at) => cv_out[at])).toEqual([loop[4], loop[0], loop[1]]);
  });

  it.each([-40, 0, 40])("takes a clock as step 1 when the reset is %i samples from it", async (offset) => {
    const loop = await play({ change: 0 }, 16);
    const feeds = { clock: clock(0.2, 10 * STEP), reset: pulses(0.2, [50 * STEP + offset]) };
    const { cv_out } = await solo("TuringMachine", { params: { change: 0 }, feeds, seconds: 0.2 });
    expect([51, 60, 70].map((n) => cv_out[n * STEP])).toEqual(loop.slice(0, 3));
  });
});
