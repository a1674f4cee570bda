import { describe, expect, it } from "vitest";
import { peak, slice, strongest } from "../../support/measure.js";
import { patchOf, pull, start } from "../../support/rack.js";
import { constant } from "../../support/signals.js";
import { cable, generator, hear, levelOf, levels, rackOf, sharpest } from "./support.js";

const pair = {
  a: generator({ dna_select: "custom" }, { dna_presets: [1, 0.5, 0.5, 0] }),
  b: generator({ dna_select: "custom" }, { dna_presets: [0.2, 0, 1, 0.8, 0.4] }),
};
const fromA = cable("a.spectrum", "osc.spectrum_in");

describe("spectrum cables", () => {
  it.each([
    [undefined, [1.1, 0.5, 1, 0.4, 0.2]],
    ["add", [1.1, 0.5, 1, 0.4, 0.2]],
    ["passthrough", [0.2, 0, 1, 0.8, 0.4]],
    ["multiply", [0.1, 0, 0.25, 0, 0]],
    ["subtract", [0.9, 0.5, 0, 0, 0]],
    ["replace", [0.6, 0.25, 0.75, 0.4, 0.2]],
    ["modulate", [0.85, 0.25, 0.75, 0.15, 0]],
  ])("combine harmonic by harmonic with the function %s", async (how, expected) => {
    const second = cable("b.spectrum", "osc.spectrum_in", { attenuation: 0.5, function: how });
    expect(levels(await hear(pair, [fromA, second]), 5)).toEqual(expected);
  });

  it("can feed back, and stay bounded with a gain of one", async () => {
    const loop = (attenuation) =>
      hear({ a: pair.a, r: { type: "RolloffProcessor" } }, [
        cable("a.spectrum", "r.spectrum_in"),
        cable("r.spectrum_out", "r.spectrum_in", { attenuation, feedback: true }),
        cable("r.spectrum_out", "osc.spectrum_in"),
      ]);
    expect(levelOf(await loop(0.5), 1)).toBe(2);
    expect(levelOf(await loop(1), 1)).toBeCloseTo(16, 0);
  });

  it("fade in and out when they are patched and pulled", async () => {
    const ends = { from: "b.spectrum", to: "osc.spectrum_in" };
    const score = [
      { at: 0.1, do: "connect", ...ends },
      { at: 0.4, do: "disconnect", ...ends },
      { at: 0.5, do: "disconnect", from: fromA.from, to: fromA.to },
    ];
    const sound = await hear(pair, [fromA], { seconds: 0.7, score });
    expect(levels(slice(sound, 0, 0.4), 4)).toEqual([1.2, 0.5, 1.5, 0.8]);
    expect(sharpest(sound)).toBeLessThan(1.05 * sharpest(slice(sound, 0.3, 0.4)));
    expect(peak(slice(sound, 0.65))).toBe(0);
  });

  it("make room downstream for a larger source that is patched while it plays", async () => {
    const big = generator({ num_harmonics: 100, dna_select: "odd" }, { max_harmonics: 100 });
    const modules = { a: pair.a, big, r: { type: "RolloffProcessor", params: { rolloff: 0.1 } } };
    const cables = [cable("a.spectrum", "r.spectrum_in"), cable("r.spectrum_out", "osc.spectrum_in")];
    const score = [{ at: 0.05, do: "connect", from: "big.spectrum", to: "r.spectrum_in" }];
    expect(levelOf(await hear(modules, cables, { seconds: 0.3, score }), 99)).toBeCloseTo(99 ** -0.1, 1);
  });

  it("lessen a drift when attenuated, and leave the pitch where it is", async () => {
    const strayed = async (attenuation) => {
      const d = { type: "DriftEngine", params: { amount: 0.1, rate: 0 }, config: { drift_pattern: "random" } };
      const cables = [cable("d.drift_out", "a.drift", { attenuation }), fromA];
      return strongest(await hear({ a: generator({ num_harmonics: 1 }), d }, cables)).hz - 200;
    };
    const whole = await strayed(1);
    expect(Math.abs(whole)).toBeGreaterThan(1);
    expect((await strayed(0.5)) / whole).toBeCloseTo(0.5, 2);
  });
});

describe("a spectrum port refuses", () => {
  const rack = rackOf({ a: pair.a, sine: { type: "SineOsc" } }, []);
  it.each([
    ["a cable to audio", { cables: [cable("a.spectrum", "sine.frequency")] }, /Patch it to a SpectrumToSignal/],
    ["a cable from audio", { cables: [cable("sine.out", "osc.spectrum_in")] }, /only a cable from a spectrum/],
    ["a routing from it", { routings: [cable("a.spectrum", "sine.frequency")] }, /source of a routing/],
    ["a routing to it", { routings: [cable("sine.out", "a.drift")] }, /target of a routing/],
    ["a wildcard routing", { routings: [cable("sine.out", "*.drift")] }, /matches no input/],
    ["a pot", { pages: [{ pots: { 1: [{ to: "a.drift" }] } }] }, /turned by a pot/],
    ["a value", { modules: { a: generator({ drift: 0.5 }) } }, /no value to set/],
  ])("%s", (_what, change, message) => {
    expect(() => patchOf({ ...rack, ...change })).toThrow(message);
  });

  it("a tap, a feed and a set", async () => {
    await expect(start(rack, { taps: ["a.spectrum"] })).rejects.toThrow(/cannot be tapped/);
    await expect(start(rack, { feeds: { "a.drift": constant(0.1, 1) } })).rejects.toThrow(/cannot be fed/);
    const score = [{ at: 0, do: "set", to: "a.drift", value: 1 }];
    await expect(async () => pull(await start(rack, { score }), 0.01)).rejects.toThrow(/no value to set/);
  });
});

it("one drift serves every voice of a group, each on its own note", async () => {
  const modules = { keys: { type: "MidiIn" }, g: generator({ num_harmonics: 2 }), d: { type: "DriftEngine" } };
  const cables = [
    cable("keys.pitch", "g.pitch"),
    cable("d.drift_out", "g.drift"),
    cable("g.spectrum", "osc.spectrum_in"),
    cable("osc.signal_out", "out.in_l", { attenuation: 0.1 }),
  ];
  const rack = rackOf({ ...modules, out: { type: "Output" } }, cables);
  const voices = { choir: { modules: ["keys", "g", "osc"], count: 4 } };
  const renderer = await start({ ...rack, voices });
  for (const note of [57, 64]) renderer.instrument.engine.midi.send([0x90, note, 100], 0);
  const [left] = pull(renderer, 0.5);
  for (const hz of [220, 330, 440, 659]) {
    expect(strongest(slice(left, 0.2), { from: hz - 10, to: hz + 10 }).amplitude).toBeCloseTo(0.1, 2);
  }
});
