import { describe, expect, it } from "vitest";
import { cableWarning } from "../../../src/rack/cables.js";
import { rises } from "../../support/measure.js";
import { patchOf, solo } from "../../support/rack.js";
import { noise, signal } from "../../support/signals.js";
import { changes, pitchClass, SCALES } from "./stepping.js";

const quantize = (params, input, take = {}) =>
  solo("Quantizer", { params, feeds: { in: input }, seconds: input.length / 48000, ...take });

describe("Quantizer", () => {
  it.each(Object.entries(SCALES))("snaps to the nearest note of %s, below zero too", async (scale, degrees) => {
    // Each pitch is far from the last, so that none is held over.
    const input = signal(0.01, (_, i) => (i % 2 ? 60 : -36) + i * 0.0517);
    const { out } = await quantize({ scale, root: "D#" }, input);
    const notes = Array.from({ length: 200 }, (_, n) => n - 60).filter((n) => degrees.includes(pitchClass(n - 3)));
    const nearest = (x) => notes.reduce((a, b) => (Math.abs(b - x) < Math.abs(a - x) ? b : a));
    expect(out).toEqual(input.map(nearest));
  });

  it("holds until the input is 0.15 semitone past the midpoint", async () => {
    const input = signal(0.2, (t) => 62 - Math.abs(20 * t - 2));
    const { out } = await quantize({ scale: "ionian" }, input);
    expect(changes(out).map((at) => input[at])).toEqual([expect.closeTo(61.15, 2), expect.closeTo(60.85, 2)]);
  });

  it("gives one note and no triggers for noise of ±0.1 semitone at a boundary", async () => {
    const { out, trigger } = await quantize(
      { scale: "chromatic" },
      noise(1, 0.1).map((x) => x + 60.5),
    );
    expect(changes(out)).toEqual([]);
    expect(rises(trigger)).toEqual([]);
  });

  it("fires on the sample at which the note changes, whatever changed it", async () => {
    const score = [
      { at: 0.31, do: "set", to: "m.scale", value: "in" },
      { at: 0.4, do: "set", to: "m.transpose", value: 5 },
    ];
    const input = signal(0.5, (t) => 48 + 80 * Math.min(t, 0.2));
    const { out, trigger } = await quantize({ scale: "ionian" }, input, { score });
    expect(rises(trigger)).toEqual(changes(out));
    expect(changes(out).map((at) => out[at])).toEqual([50, 52, 53, 55, 57, 59, 60, 62, 64, 65, 70]);
  });

  it("adds octaves and a transposition after snapping", async () => {
    const { out } = await solo("Quantizer", { params: { in: 64.2, octave: -2, transpose: 1 }, seconds: 0.01 });
    expect(out[0]).toBe(41);
  });

  it("draws a warning for a 0-to-1 voltage, unless it has been scaled", () => {
    const warning = (type) => {
      const patch = patchOf({
        modules: { t: { type: "TuringMachine" }, via: { type }, q: { type: "Quantizer" } },
        cables: [
          { from: "t.cv_out", to: "via.in" },
          { from: "via.out", to: "q.in" },
        ],
      });
      return cableWarning(patch, patch.cables[1]);
    };
    expect(warning("Slew")).toMatch(/takes a note number/);
    expect(warning("Attenuverter")).toBeUndefined();
  });
});
