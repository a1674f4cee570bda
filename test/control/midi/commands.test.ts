import { describe, expect, it } from "vitest";
import { MidiParser } from "../../../src/control/midi/messages.js";
import { rises } from "../../support/measure.js";
import { put } from "../../support/presets.js";
import { RATE, render, scratchFolder } from "../../support/rack.js";
import { falls, KEYS, midiAt, played } from "./support.js";

describe("a stream of MIDI bytes", () => {
  const read = (...bytes: number[]) => new MidiParser().read(bytes);

  it("has running status, with clock bytes anywhere", () => {
    expect(read(0x90, 0xf8, 60, 0xf8, 100, 62, 0xfe, 90)).toEqual([[0xf8], [0xf8], [0x90, 60, 100], [0x90, 62, 90]]);
    expect(read(0xd3, 1, 2)).toEqual([
      [0xd3, 1],
      [0xd3, 2],
    ]);
  });

  it("skips system exclusive, ended or not, and stray data", () => {
    expect(read(5, 0x90, 60, 0xf0, 1, 0xf8, 2, 0xf7, 3, 4, 0xf0, 1, 0x80, 60, 0)).toEqual([[0xf8], [0x80, 60, 0]]);
    expect(read(0xf2, 1, 2, 3, 4, 0xf1, 5, 6)).toEqual([[0xf2, 1, 2]]);
  });
});

describe("the midi command", () => {
  it("plays on its exact sample, even when cut in two", async () => {
    const { gate, pitch } = await played([midiAt(900, 0x90, 67), midiAt(1001, 100), midiAt(2013, 67, 0)]);
    expect([rises(gate), falls(gate)]).toEqual([[1001], [2013]]);
    expect([pitch[1000], pitch[1001]]).toEqual([60, 67]);
  });

  it("keeps its sample after a command of another kind in the same block", async () => {
    const set = { at: 995 / RATE, do: "set", to: "keys.bend_range", value: 12 };
    const { gate } = await played([set, midiAt(1001, 0x90, 60, 100)]);
    expect(rises(gate)).toEqual([1001]);
  });

  it("is heard by a rack that is loaded at the same time", async () => {
    const folder = scratchFolder();
    put(folder, "keys.json", KEYS);
    const score = [{ at: 4001 / RATE, do: "load", preset: "keys.json" }, midiAt(4001, 0x90, 60, 100)];
    const [gate] = await render(KEYS, { score, folder, taps: ["keys.gate"], seconds: 0.2 });
    expect([rises(gate), gate.at(-1)]).toEqual([[4001], 1]);
  });

  it("triggers a note that begins and ends within one block, around clock bytes", async () => {
    const { gate, trigger } = await played([midiAt(100, 0x90, 0xf8, 60, 100, 60, 0xf8, 0)]);
    expect(rises(trigger)).toEqual([100]);
    expect(gate.at(-1)).toBe(0);
  });

  it("loses nothing of a burst that is longer than the engine's ring", async () => {
    const burst = Array.from({ length: 6000 }, (_, i) => [0xb0, 1, i % 128]).flat();
    const { gate } = await played([midiAt(0, 0x90, 60, 100), midiAt(64, ...burst, 0x80, 60, 0)]);
    expect(falls(gate)).toHaveLength(1);
  });

  it("is silenced by panic, pedal and all", async () => {
    const { gate } = await played([midiAt(0, 0xb5, 64, 127, 0x95, 60, 100), { at: 0.1, do: "panic" }]);
    expect([gate[4799], gate.at(-1)]).toEqual([1, 0]);
  });
});
