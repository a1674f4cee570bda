import { describe, expect, it } from "vitest";
import { gap, steepest } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { constant, noise, sine } from "../../support/signals.js";

const input = noise(0.1);
const control = noise(0.1, 1, 2).map(Math.abs);
const error = async (type, params, feeds, expected) =>
  gap((await solo(type, { params, feeds, seconds: 0.1 })).out, input.map(expected));

describe("VCA", () => {
  it("is open when unpatched", async () => {
    expect(await error("VCA", {}, { in: input }, (x) => x)).toBe(0);
  });

  it("follows its CV sample for sample, and shuts below zero", async () => {
    expect(await error("VCA", {}, { in: input, cv: control }, (x, i) => x * control[i])).toBe(0);
    expect(await error("VCA", {}, { in: input, cv: constant(0.1, -0.5) }, () => 0)).toBe(0);
  });
});

describe("Gain", () => {
  it("amplifies", async () => {
    expect(await error("Gain", { gain: 8 }, { in: input }, (x) => 8 * x)).toBe(0);
  });
});

describe("Mixer", () => {
  it("adds its inputs, each at its level", async () => {
    const tone = sine(0.1, 440);
    const feeds = { in_1: input, in_2: control, in_3: tone, in_4: constant(0.1, 1) };
    const params = { level_2: 0.5, level_3: 0.25, level_4: 0.125 };
    expect(await error("Mixer", params, feeds, (x, i) => x + control[i] / 2 + tone[i] / 4 + 0.125)).toBeLessThan(1e-6);
  });
});

describe("Attenuverter", () => {
  it("inverts, and can turn a voltage into a range of notes", async () => {
    expect(await error("Attenuverter", { gain: -0.5 }, { in: input }, (x) => -x / 2)).toBe(0);
    expect(await error("Attenuverter", { gain: 24, offset: 60 }, { in: input }, (x) => 60 + 24 * x)).toBeLessThan(1e-5);
  });
});

it.each([
  ["VCA", "in", "cv"],
  ["Gain", "in", "gain"],
  ["Mixer", "in_3", "level_3"],
  ["Attenuverter", "in", "gain"],
])("%s does not click when it is turned down", async (type, port, name) => {
  const score = [{ at: 0.05, do: "set", to: `m.${name}`, value: 0 }];
  const { out } = await solo(type, { feeds: { [port]: constant(0.1, 1) }, score, seconds: 0.1 });
  expect([out[0], out.at(-1)]).toEqual([1, 0]);
  expect(steepest(out)).toBeLessThan(0.003);
});
