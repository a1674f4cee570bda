import { describe, expect, it } from "vitest";
import { mean, rises } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { clock, pulses, signal } from "../../support/signals.js";
import { changes, differences, EMOTIONS, pitchClass, scaleOf, share, steps } from "./stepping.js";

const melody = (emotion_index, params = {}, count = 1500) =>
  steps("MarkovMelody", "pitch_out", count, { params: { emotion_index, ...params } });
const shareOf = (notes, degree) => share(notes, (note) => pitchClass(note) === degree);
const favourites = (notes, emotion) => scaleOf(emotion).toSorted((a, b) => shareOf(notes, b) - shareOf(notes, a));

describe("MarkovMelody", () => {
  it.each(EMOTIONS)("plays every note of the scale of %s, and no other, within its register", async (emotion) => {
    const notes = await melody(emotion, { register: 19, base: 60 });
    expect(new Set(notes.map(pitchClass))).toEqual(new Set(scaleOf(emotion)));
    expect([Math.min(...notes), Math.max(...notes)]).toEqual([60, emotion === "surprise" ? 78 : 79]);
  });

  it("orbits the root and the major seventh in joy", async () => {
    expect(favourites(await melody("joy"), "joy").slice(0, 2)).toEqual([0, 11]);
  });

  it("falls to the flat second in fear, and sits there", async () => {
    const notes = await melody("fear");
    expect(favourites(notes, "fear")[0]).toBe(1);
    const after = notes.slice(1).filter((_, n) => pitchClass(notes[n]) === 1);
    expect(shareOf(after, 1)).toBeGreaterThan(0.3);
  });

  it("sinks in sadness, climbs in anticipation, and leaps more in surprise than in trust", async () => {
    const moves = async (emotion) => differences(await melody(emotion));
    expect(share(await moves("sadness"), (move) => move < 0)).toBeGreaterThan(0.6);
    expect(share(await moves("anticipation"), (move) => move > 0)).toBeGreaterThan(0.6);
    const size = async (emotion) => mean((await moves(emotion)).map(Math.abs));
    expect(await size("surprise")).toBeGreaterThan(1.25 * (await size("trust")));
  });

  it("is an even random walk at no weight", async () => {
    const notes = await melody("fear", { transition_weight: 0 }, 3000);
    for (const degree of scaleOf("fear")) expect(Math.abs(shareOf(notes, degree) - 1 / 7)).toBeLessThan(0.025);
    expect(share(differences(notes), (move) => Math.abs(move) <= 6)).toBeGreaterThan(0.8);
  });

  it.each([
    ["joy", [0, 4, 6, 7, 11, 0]],
    ["trust", [0, 7, 9, 4, 2, 0]],
    ["fear", [0, 1, 0]],
    ["surprise", [0, 6, 2, 10, 4, 8, 0]],
    ["sadness", [0, 8, 7, 5, 3, 2, 0]],
    ["disgust", [0, 1, 7, 8, 5, 0]],
    ["anger", [0, 7, 8, 11, 0]],
    ["anticipation", [0, 2, 3, 5, 7, 9, 10, 2]],
  ])("always plays the phrase of %s at full weight", async (emotion, phrase) => {
    expect((await melody(emotion, { transition_weight: 1 }, phrase.length)).map(pitchClass)).toEqual(phrase);
  });

  it("stays on the root with no register", async () => {
    expect(new Set(await melody("joy", { register: 0 }, 50))).toEqual(new Set([48]));
  });

  it("changes pitch only with its trigger, even while its settings move", async () => {
    const feeds = {
      clock: clock(0.5, 333),
      base: signal(0.5, (t) => 40 + 40 * t),
      emotion_index: signal(0.5, (t) => 14 * t),
    };
    const { pitch_out, trigger } = await solo("MarkovMelody", { feeds, seconds: 0.5 });
    expect(rises(trigger)).toEqual(rises(feeds.clock));
    expect(rises(trigger)).toEqual(expect.arrayContaining(changes(pitch_out)));
  });

  it("starts again from the root after a reset", async () => {
    const feeds = { clock: clock(0.1, 500), reset: pulses(0.1, [1200]) };
    const { pitch_out } = await solo("MarkovMelody", { params: { transition_weight: 1 }, feeds, seconds: 0.1 });
    expect([1499, 1500, 2000].map((at) => pitch_out[at])).toEqual([54, 48, 52]);
  });
});
