import { expect, test } from "vitest";
import { moduleLibrary } from "../../src/engine/catalog.js";
import type { ValueSpec } from "../../src/rack/module-spec.js";
import { stepValue } from "../../src/rack/steps.js";
import { readValue } from "../../src/rack/values.js";

const knob: ValueSpec = { name: "x", description: "", min: 0, max: 1, default: 0, unit: "", taper: "linear" };

test("steps land on round values", () => {
  expect(stepValue(knob, 0.5, 7)).toBe(0.57);
  expect(stepValue(knob, 0.3, -3, "coarse")).toBe(0);
  expect(stepValue(knob, 0.3, 1, "fine")).toBe(0.301);
});

test("a logarithmic value moves by equal ratios", () => {
  const cutoff: ValueSpec = { ...knob, min: 20, max: 20000, taper: "log" };
  for (const hz of [30, 440, 9000]) expect(stepValue(cutoff, hz, 1) / hz).toBeCloseTo(1000 ** 0.01, 1);
});

test("a pitch moves by semitones and octaves", () => {
  const pitch = { ...knob, max: 127, unit: "note" };
  expect([stepValue(pitch, 60, 1), stepValue(pitch, 60, -1, "coarse")]).toEqual([61, 48]);
});

test("a value beyond an open range is not pulled back by a step away from it", () => {
  expect(stepValue({ ...knob, open: true }, 5, 1)).toBe(5);
});

test("every input that has a value can be stepped from end to end, through values that it accepts", () => {
  for (const port of moduleLibrary().flatMap(({ inputs }) => inputs.filter(({ type }) => type !== "spectrum"))) {
    for (const stride of ["fine", "normal", "coarse"] as const) {
      expect(readValue(port, stepValue(port, port.min, 1, stride)), port.name).toBeGreaterThan(port.min);
      expect(readValue(port, stepValue(port, port.max, -1, stride)), port.name).toBeLessThan(port.max);
    }
    expect(stepValue(port, port.min, 40, "coarse"), port.name).toBe(port.max);
  }
});
