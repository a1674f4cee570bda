import { describe, expect, it } from "vitest";
import { midiAt } from "../../control/midi/support.js";
import { rises } from "../../support/measure.js";
import { RATE, render, solo } from "../../support/rack.js";

const note = (key: number, velocity = 127) => [0x90, key, velocity];
const midi = (...bytes: number[]) => ({ do: "midi", bytes });
const set = (port: string, value: number) => ({ do: "set", to: `source.${port}`, value });

/** Each kind's module and output, what is done to it after 0.1 s, and its value at 0.3 s. */
const KINDS = [
  ["LFO", { type: "LFO", params: { shape: "square", frequency: 2 } }, "unipolar", midi(), undefined],
  ["AHDSR", { type: "AHDSR", params: { decay: 0.01, sustain: 0.6 } }, "out", set("gate", 1), 0.6],
  ["CC", { type: "MidiCC", params: { cc: 74 } }, "out", midi(0xb3, 74, 127), 1],
  ["velocity", { type: "MidiIn" }, "velocity", midi(...note(60, 32)), 32 / 127],
  ["random", { type: "MidiIn" }, "random", midi(...note(60)), undefined],
  ["stepper", { type: "Stepper", params: { rate: 5, step_2: -0.5 } }, "out", midi(), -0.5],
  ["pitch bend", { type: "MidiIn" }, "bend", midi(0xe0, 0, 0), -1],
  ["aftertouch", { type: "MidiIn" }, "aftertouch", midi(0xd0, 127), 1],
  ["key range", { type: "KeyZone", params: { low_key: 48, high_key: 72 } }, "key", midi(...note(54)), 0.25],
  ["velocity range", { type: "KeyZone", params: { low_velocity: 0.9 } }, "velocity", midi(...note(60)), 1],
  ["keyswitch", { type: "Keyswitch", params: { count: 5 } }, "out", midi(...note(27), ...note(27, 0)), 0.75],
  ["macros", { type: "Macros" }, "macro_3", set("macro_3", 0.4), 0.4],
  ["XY", { type: "XY" }, "y", set("y", 0.9), 0.9],
] as const;

it.each(KINDS)("the modulator kind %s moves a parameter through a routing", async (_, source, output, act, value) => {
  const preset = {
    modules: { source, target: { type: "XY" } },
    routings: [{ from: `source.${output}`, to: "target.x", depth: 0.5 }],
  };
  const taps = [`source.${output}`, "target.x"];
  const [from, to] = await render(preset, { taps, seconds: 0.3, score: [{ at: 0.1, ...act }] });
  expect(Math.abs(to.at(-1) - to[0.09 * RATE])).toBeGreaterThan(0.01);
  expect(to.at(-1)).toBeCloseTo(0.5 + 0.5 * from.at(-1), 3);
  if (value !== undefined) expect(from.at(-1)).toBeCloseTo(value, 3);
});

describe("in a voice group", () => {
  /** An output, summed over the voices whose keys are down. */
  async function summed(source: object, output: string, score: object[]) {
    const preset = {
      modules: { keys: { type: "MidiIn" }, source, cv: { type: "Attenuverter" }, amp: { type: "VCA" } },
      cables: [
        { from: `source.${output}`, to: "cv.in" },
        { from: "cv.out", to: "amp.in" },
        { from: "keys.gate", to: "amp.cv" },
      ],
      voices: { group: { modules: ["keys", "source", "cv", "amp"], count: 4 } },
    };
    return (await render(preset, { taps: ["amp.out"], seconds: 0.3, score }))[0];
  }

  it("a zone lets through only its own notes", async () => {
    const zone = { type: "KeyZone", params: { low_key: 60, high_key: 64, low_velocity: 0.5 } };
    const chord = midiAt(5, ...[note(59), note(60), note(62, 20), note(64)].flat());
    expect((await summed(zone, "gate", [chord])).at(-1)).toBe(2);
  });

  it("a note keeps the keyswitch that it began with, and switches have no gate", async () => {
    const score = [25, 60, 27, 62].map((key, i) => midiAt(1000 * i, ...note(key), ...(key < 60 ? note(key, 0) : [])));
    expect((await summed({ type: "Keyswitch" }, "index", score)).at(-1)).toBe(1 + 3);
    expect(rises(await summed({ type: "Keyswitch" }, "gate", score))).toEqual([1000]);
  });

  it("a controller is read on the note's own channel", async () => {
    const score = [midiAt(0, 0xb1, 1, 127, 0xb2, 1, 0, 0x91, 60, 99, 0x92, 64, 99)];
    expect((await summed({ type: "MidiCC" }, "out", score)).at(-1)).toBe(1);
  });

  it("each note starts its own stepper", async () => {
    const stepper = { type: "Stepper", params: { rate: 10, glide: 0, step_1: 0.1, step_2: 0.2, step_3: 0.4 } };
    const out = await summed(stepper, "out", [midiAt(7, ...note(60)), midiAt(7200, ...note(64))]);
    const expected = [0.1, 0.2, 0.2 + 0.1, 0.4 + 0.1, 0.4 + 0.2].map((x) => expect.closeTo(x, 5));
    expect([7, 4810, 7200, 9610, 12010].map((sample) => out[sample])).toEqual(expected);
  });
});

it("a stepper loops over its length at its own rate", async () => {
  const { out, trigger } = await solo("Stepper", { params: { rate: 10, length: 3, glide: 0, step_1: 1 } });
  expect(rises(trigger)).toEqual(Array.from({ length: 10 }, (_, i) => 4800 * i));
  expect(rises(out)).toHaveLength(4);
});
