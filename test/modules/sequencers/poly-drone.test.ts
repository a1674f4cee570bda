import { describe, expect, it } from "vitest";
import { rises, steepest } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { changes, EMOTIONS, pitchClass, scaleOf } from "./stepping.js";

const voicesOf = (played) => [played.out_1, played.out_2, played.out_3, played.out_4];
const chord = async (params) => voicesOf(await solo("PolyDrone", { params, seconds: 0.001 })).map((voice) => voice[0]);
const change = (to, value, params, take) =>
  solo("PolyDrone", { params, score: [{ at: 0.1, do: "set", to: `m.${to}`, value }], ...take });

describe("PolyDrone", () => {
  it("starts on a different four-note chord from each emotion's scale, over its root", async () => {
    const heard = new Set();
    for (const emotion of EMOTIONS) {
      const degrees = (await chord({ emotion_index: emotion, root: "D", spread: 2 })).map((x) => pitchClass(x - 2));
      expect(scaleOf(emotion)).toEqual(expect.arrayContaining(degrees));
      expect(new Set(degrees).size).toBe(4);
      expect(degrees[0]).toBe(0);
      heard.add(degrees.sort().join());
    }
    expect(heard.size).toBe(8);
  });

  it.each(EMOTIONS)("voices %s closely at half an octave, and openly at two", async (emotion_index) => {
    const [close, open] = await Promise.all([0.5, 2].map((spread) => chord({ emotion_index, spread })));
    expect(close[3] - close[0]).toBeLessThan(12);
    expect(Math.abs(open[3] - open[0] - 24)).toBeLessThanOrEqual(5);
  });

  it("reaches any chord from any other with no voice crossing another or moving more than a tritone", async () => {
    const chords = await Promise.all(EMOTIONS.map((emotion_index) => chord({ emotion_index })));
    for (const from of chords) {
      expect(from).toEqual(from.toSorted((a, b) => a - b));
      for (const to of chords) for (const v of to.keys()) expect(Math.abs(to[v] - from[v])).toBeLessThanOrEqual(6);
    }
  });

  it.each([44100, 96000])("glides at 1.25 × rate semitones a second at %i Hz", async (rate) => {
    for (const speed of [0.01, 0.5]) {
      const { out_1 } = await change("root", "D", { rate: speed }, { rate, seconds: 1.1, outputs: ["out_1"] });
      expect((out_1.at(-1) - 48) / (1.25 * speed)).toBeCloseTo(1, 2);
    }
  });

  it("lets each voice arrive in its own time, in tune as the trigger fires", async () => {
    const played = await change("emotion_index", "fear", { rate: 1 }, { seconds: 4, rate: 8000 });
    const voices = voicesOf(played);
    expect(voices.map((voice) => voice.at(-1))).toEqual(await chord({ emotion_index: "fear" }));
    expect(new Set(voices.map((voice) => changes(voice).at(-1))).size).toBeGreaterThan(2);
    for (const voice of voices) expect(steepest(voice)).toBeLessThan(2e-4);
    const fired = rises(played.trigger);
    expect(fired.map((at) => at / 8000)).toEqual([expect.closeTo(0.9, 1), expect.closeTo(1.7, 1)]);
    for (const at of fired) for (const voice of voices) expect(voice[at] % 1).toBe(0);
  });

  it("transposes at once, with a trigger", async () => {
    const { out_1, trigger } = await change("transpose", 7, {}, { seconds: 0.2 });
    expect(out_1.at(-1)).toBe(55);
    expect(rises(trigger)).toEqual(changes(out_1));
  });
});
