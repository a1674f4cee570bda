import fc from "fast-check";
import { expect, it } from "vitest";
import { positionOf, TAPERS, valueAt } from "../../src/rack/module-spec.js";
import { formatValue, readValue } from "../../src/rack/values.js";

const spec = (unit: string, more = {}) => ({
  name: "x",
  description: "",
  min: 0,
  max: 20000,
  default: 0,
  taper: "linear" as const,
  unit,
  ...more,
});

it.each([
  ["Hz", "440hz", 440],
  ["Hz", "1.5 kHz", 1500],
  ["Hz", "A4", 440],
  ["note", "C3", 48],
  ["note", "bb3", 58],
  ["note", "880 Hz", 81],
  ["s", "250ms", 0.25],
  ["", "0,5", 0.5],
  ["", "25%", 0.25],
  ["st", "1 oct", 12],
])("a value in %j may be written %j", (unit, text, value) => {
  expect(readValue(spec(unit), text)).toBeCloseTo(value, 9);
});

it("refuses the wrong unit, an ambiguous comma, and a fraction of a step", () => {
  expect(() => readValue(spec("Hz"), "250ms")).toThrow("cannot be");
  expect(() => readValue(spec("Hz"), "1,000")).toThrow("could be 1000 or 1.000");
  expect(() => readValue(spec("", { stepped: true }), 1.5)).toThrow("whole number");
});

it("takes a choice by name or index", () => {
  const shape = spec("", { max: 1, stepped: true, choices: ["sine", "ramp-up"] });
  expect([readValue(shape, "Ramp_Up"), readValue(shape, 1)]).toEqual([1, 1]);
  expect(() => readValue(shape, "sin")).toThrow('Did you mean "sine"?');
});

it("reads what it shows, to three figures", () => {
  const readsBack = (unit: string, value: number) =>
    Math.abs(readValue(spec(unit), formatValue(spec(unit), value)) - value) <= 0.005 * value + 0.005;
  fc.assert(
    fc.property(
      fc.constantFrom("", "Hz", "s", "note", "st"),
      fc.double({ min: 0, max: 19000, noNaN: true }),
      readsBack,
    ),
    { seed: 1 },
  );
});

it.each(TAPERS)("a %s taper reaches both ends exactly, and turns back into its position", (taper) => {
  const travel = { min: 0.1, max: 0.7, taper };
  expect([valueAt(travel, 0), valueAt(travel, 1)]).toEqual([0.1, 0.7]);
  expect(positionOf(travel, valueAt(travel, 0.3))).toBeCloseTo(0.3, 9);
});
