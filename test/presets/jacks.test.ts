// What the presets that work with other gear promise of their jacks, and poly of MIDI.
import { describe, expect, it } from "vitest";
import { centroid, cents, noteToHz, peak, rises, slice, strongest } from "../support/measure.js";
import { RATE } from "../support/rack.js";
import { cv, DRAFT_RATE, gate, loudness, peakLevel, play, pot } from "./listening.js";

const during = (channels: Float32Array[], from: number, to = Infinity, rate = RATE) =>
  channels.map((samples) => slice(samples, from, to, rate));
const page = (name: string) => ({ at: 0, do: "page", page: name });
const midi = (at: number, ...bytes: number[]) => ({ at, do: "midi", bytes });
const centsOff = (samples: Float32Array, note: number) =>
  Math.abs(cents(strongest(samples, { from: 0.8 * noteToHz(note), to: 1.25 * noteToHz(note) }).hz, noteToHz(note)));

it.each(["cv-voice", "granular", "poly"])("%s is silent until it is played", async (name) => {
  expect(peakLevel(await play(name, { seconds: 1, alone: true }))).toBe(-Infinity);
});

describe("cv-voice", () => {
  it.each([-1, 0, 7 / 12, 3])("plays C3 and %f V an octave, within 8 cents", async (volts) => {
    const [left] = await play("cv-voice", { seconds: 1, alone: true, score: [cv(1, volts), gate(1, 0.05, 900)] });
    expect(centsOff(slice(left, 0.2), 48 + 12 * volts)).toBeLessThan(8);
  });

  it("dies away after its gate, unless Drone is up", async () => {
    const ending = async (drone: number) => {
      const score = [page("Shape"), pot(8, drone), gate(1, 0.1)];
      return loudness(during(await play("cv-voice", { seconds: 3, alone: true, score }), 2.5));
    };
    expect(await ending(0)).toBeLessThan(-60);
    expect(await ending(1)).toBeGreaterThan(-26);
  });
});

describe("drums", () => {
  const DRUMS = ["kick", "snare", "hat", "tom"];

  it.each(DRUMS)("strikes the %s alone from its gate", async (drum) => {
    const index = DRUMS.indexOf(drum) + 1;
    const score = [gate(index, 0.01), gate(index, 2.5)];
    const takes = await play("drums", { seconds: 3, taps: DRUMS.map((id) => `${id}.out`), score });
    expect(DRUMS.filter((_, c) => peak(slice(takes[c], 2.5)) > 0.1)).toEqual([drum]);
  });

  it("stops playing by itself at the first gate, unless Self-play is up", async () => {
    const ending = async (selfPlay: number) => {
      const score = [page("Kit"), pot(8, selfPlay), gate(3, 0.1)];
      return loudness(during(await play("drums", { seconds: 3, score }), 2));
    };
    expect(await ending(0)).toBeLessThan(-60);
    expect(await ending(1)).toBeGreaterThan(-26);
  });

  it("accents the snare on beats two and four", async () => {
    const [steps, backbeat] = await play("drums", { seconds: 4.4, taps: ["clock.out", "backbeat.out"] });
    expect(rises(backbeat).map((sample) => rises(steps).indexOf(sample))).toEqual([4, 12, 20, 28]);
  });
});

it("sequencer sends gates of a playable length, each with its pitch in the scale and held throughout", async () => {
  const taps = ["lead_gate.out", "lead_scale.out", "bass_gate.out", "bass_scale.out"];
  const [leadGate, lead, bassGate, bass] = await play("sequencer", { seconds: 4, taps });
  const A_DORIAN = [9, 11, 0, 2, 4, 6, 7];
  for (const [gates, pitch] of [
    [leadGate, lead],
    [bassGate, bass],
  ]) {
    const starts = rises(gates).slice(0, -1);
    expect(new Set(starts.map((start) => pitch[start])).size).toBeGreaterThan(1);
    for (const start of starts) {
      const end = gates.indexOf(0, start);
      expect(end - start).toBeGreaterThan(0.02 * RATE);
      expect(A_DORIAN).toContain(pitch[start] % 12);
      expect(pitch[end]).toBe(pitch[start]);
    }
  }
});

describe("poly", () => {
  const UNISON = pot(5, 0);
  const held = async (...score: object[]) => during(await play("poly", { seconds: 0.6, alone: true, score }), 0.1);

  it("plays in tune on every channel", async () => {
    for (let channel = 0; channel < 16; channel++) {
      const [left] = await held(UNISON, midi(0, 0x90 + channel, 57 + channel, 100));
      expect(centsOff(left, 57 + channel)).toBeLessThan(8);
    }
  });

  it("is louder and brighter with velocity", async () => {
    const [soft, hard] = [await held(midi(0, 0x90, 57, 30)), await held(midi(0, 0x90, 57, 127))];
    expect(loudness(hard)).toBeGreaterThan(loudness(soft) + 6);
    expect(centroid(hard[0])).toBeGreaterThan(1.2 * centroid(soft[0]));
  });

  it("bends by two semitones, and brightens with aftertouch", async () => {
    const note = midi(0, 0x90, 57, 60);
    expect(centsOff((await held(UNISON, note, midi(0, 0xe0, 127, 127)))[0], 59)).toBeLessThan(8);
    const [[plain], [pressed]] = [await held(note), await held(note, midi(0, 0xd0, 127))];
    expect(centroid(pressed)).toBeGreaterThan(1.15 * centroid(plain));
  });

  it.each([0, 1])("has died away ten seconds after the last note with every pot at %i", async (position) => {
    const pots = [1, 2, 3, 4, 5, 6, 7, 8].map((index) => pot(index, position));
    const keys = [36, 48, 55, 60, 64, 67, 71, 74].flatMap((key) => [midi(0.1, 0x90, key, 127), midi(2, 0x80, key, 0)]);
    const take = await play("poly", { seconds: 12.2, rate: DRAFT_RATE, alone: true, score: [...pots, ...keys] });
    expect(peakLevel(during(take, 1, 2, DRAFT_RATE))).toBeGreaterThan(-20);
    expect(peakLevel(during(take, 12, Infinity, DRAFT_RATE))).toBeLessThan(-100);
  });
});
