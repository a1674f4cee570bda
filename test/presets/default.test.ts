import { beforeAll, describe, expect, it } from "vitest";
import { refText } from "../../src/rack/patch.js";
import { centroid, rises, slice } from "../support/measure.js";
import { RATE } from "../support/rack.js";
import { AUDIBLE_DBFS, contrast, cv, DRAFT_RATE, gate, loudness, open, peakLevel, play } from "./listening.js";

const { patch } = open("default");
const typeOf = (id: string) => patch.modules.get(id)?.spec.type;
const set = (to: string, value: number, at = 0) => ({ at, do: "set", to, value });

async function melody(take: object) {
  const [triggers, pitch] = await play("default", { seconds: 4, taps: ["rests.out", "scale.out"], ...take });
  return rises(triggers).map((sample) => pitch[sample]);
}

describe("over a minute, the default rack", () => {
  let left: Float32Array;
  let right: Float32Array;
  let beats: number[];
  let notes: number[];
  beforeAll(async () => {
    const taps = ["room.out_l", "room.out_r", "clock.out", "rests.out", "scale.out"];
    const [roomLeft, roomRight, clock, triggers, pitch] = await play("default", { seconds: 60, taps });
    [left, right, beats] = [roomLeft, roomRight, rises(clock)];
    notes = rises(triggers).map((sample) => pitch[sample]);
  }, 60_000);

  it("stays in its scale, and uses all of it", () => {
    expect(new Set(notes.map((note) => note % 12))).toEqual(new Set([0, 2, 4, 7, 9]));
  });

  it("rests on between a fifth and half of its beats", () => {
    expect(notes.length / beats.length).toBeGreaterThan(0.5);
    expect(notes.length / beats.length).toBeLessThan(0.8);
  });

  it("never reaches full scale, even before its level and the master's clip, and never falls silent", () => {
    expect(peakLevel([left, right])).toBeLessThan(-1);
    for (let at = 0; at < 60; at += 2) {
      expect(loudness([slice(left, at, at + 2), slice(right, at, at + 2)])).toBeGreaterThan(AUDIBLE_DBFS);
    }
  });
});

describe("the default rack", () => {
  it("plays the same melody under the same seed, and another under another", async () => {
    const first = await melody({});
    expect(await melody({})).toEqual(first);
    expect(await melody({ seed: 8 })).not.toEqual(first);
    const take = { seconds: 3, rate: DRAFT_RATE };
    expect(contrast(await play("default", take), await play("default", { ...take, seed: 8 }))).toBeGreaterThan(12);
  });

  it("is clocked by gate 1", async () => {
    const times = [0.1, 0.5, 0.9, 1.3, 1.7];
    const score = [set("rests.probability", 1), ...times.map((at) => gate(1, at))];
    const [clock, triggers] = await play("default", { taps: ["clock.out", "rests.out"], score });
    const afterStart = (samples: Float32Array) =>
      rises(samples).flatMap((sample) => (sample > 0 ? [sample / RATE] : []));
    expect(afterStart(clock)).toEqual(times.map((at) => expect.closeTo(at, 2)));
    expect(afterStart(clock)).toEqual(expect.arrayContaining(afterStart(triggers)));
    expect(afterStart(triggers).length).toBeGreaterThan(2);
  });

  it("is transposed by CV 1 at 1 V an octave, melody and drone alike", async () => {
    const pitches = async (volts: number) =>
      (await play("default", { taps: ["scale.out", "chord.out_1"], score: [cv(1, volts)] })).map((tap) => tap[RATE]);
    const home = await pitches(0);
    for (const semitones of [7, -12]) {
      expect(await pitches(semitones / 12)).toEqual(home.map((note) => expect.closeTo(note + semitones, 3)));
    }
  });

  it("opens its filter with arousal", async () => {
    const brightness = async (arousal: number) => {
      const [filtered] = await play("default", { taps: ["filter.out"], score: [set("mood.arousal", arousal)] });
      return centroid(slice(filtered, 0.7));
    };
    expect(await brightness(1)).toBeGreaterThan(1.3 * (await brightness(0)));
  });

  it("grows its room as vitality falls", async () => {
    const tail = async (vitality: number) => {
      const hush = ["grains.dry_wet", "drone.gain", "room.input_gain"].map((to) => set(to, 0, 2));
      const score = [set("mood.vitality", vitality), ...hush, { at: 2, do: "remove", id: "vca" }];
      return loudness((await play("default", { seconds: 4, score })).map((samples) => slice(samples, 3.5)));
    };
    expect(await tail(0)).toBeGreaterThan((await tail(1)) + 30);
  });

  it("passes every trigger through a ProbabilityGate", () => {
    const gates = patch.cables.filter(({ from }) =>
      patch.modules.get(from.module)?.spec.outputs.some(({ name, type }) => name === from.port && type === "gate"),
    );
    const ungated = gates.filter(({ from }) => typeOf(from.module) !== "ProbabilityGate");
    expect(new Set(ungated.map(({ to }) => typeOf(to.module)))).toEqual(
      new Set(["Clock", "ProbabilityGate", "HardwareOut"]),
    );
    expect(gates.map(({ to }) => refText(to))).toContain("osc.trigger");
  });

  it("has loops whose lengths share no factor", () => {
    const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
    const lengths = [...patch.modules.values()]
      .filter(({ spec }) => spec.type === "TuringMachine")
      .map(({ params }) => params.length);
    expect(lengths.length).toBeGreaterThan(1);
    for (const [i, a] of lengths.entries()) for (const b of lengths.slice(i + 1)) expect(divisor(a, b)).toBe(1);
  });
});
