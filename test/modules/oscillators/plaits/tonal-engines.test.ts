import { describe, expect, it } from "vitest";
import { centroid, decibels, gap, mean, noteToHz, peak, rms, slice, strongest } from "../../../support/measure.js";
import { RATE } from "../../../support/rack.js";
import { clock, pulses, signal } from "../../../support/signals.js";
import { partials, play } from "./play.js";

const HZ = noteToHz(48);
const noteOf = (hz: number) => Math.round(69 + 12 * Math.log2(hz / 440));
const low = (engine: string, params: object, take = {}) => play({ engine, pitch: 48, ...params }, take);

it.each([
  [0, -24],
  [0.37, -7],
  [0.63, 7],
  [0.76, 12],
  [0.87, 19],
])("virtual-analog at harmonics %f lingers %i semitones away", async (harmonics, semitones) => {
  const { out } = await low("virtual-analog", { harmonics, timbre: 0 });
  expect(strongest(out).hz / noteToHz(48 + semitones)).toBeCloseTo(1, 2);
});

it("virtual-analog-vcf rings at its cutoff, and falls twice as steeply at low harmonics", async () => {
  const at = async (harmonics: number) => partials((await low("virtual-analog-vcf", { harmonics, morph: 0.25 })).out);
  const [fourPole, twoPole, ringing] = [await at(0.4), await at(0.65), await at(1)];
  expect(ringing(8 * HZ)).toBeGreaterThan(3 * ringing(5 * HZ));
  expect(decibels(twoPole(32 * HZ) / fourPole(32 * HZ))).toBeGreaterThan(18);
});

it.each(["waveshaping", "two-op-fm", "phase-distortion", "wave-terrain", "string-machine"])(
  "%s brightens with timbre",
  async (engine) => {
    const brightness = async (timbre: number) => centroid((await low(engine, { timbre })).out);
    expect(await brightness(0.8)).toBeGreaterThan(2 * (await brightness(0.05)));
  },
);

it("two-op-fm puts its sidebands at the ratio, and a sub-octave on aux", async () => {
  const { out, aux } = await low("two-op-fm", { harmonics: 43 / 128, timbre: 0.2 });
  // The index is 4π × 0.2², and the ratio of the first two Bessel functions there is 0.26.
  expect(partials(out)((1 + Math.SQRT2) * HZ) / partials(out)(HZ)).toBeCloseTo(0.26, 1);
  expect(noteOf(strongest(aux).hz)).toBe(36);
});

it.each([36, 48, 55])("formant-grain keeps its formant in place at note %i", async (pitch) => {
  const { out } = await play({ engine: "formant-grain", pitch, timbre: 0.8, morph: 0.3 });
  expect(centroid(out) / noteToHz(24 + 84 * 0.8)).toBeCloseTo(1, 1);
});

it("additive picks out single harmonics, and drawbars on aux", async () => {
  const narrow = { harmonics: 0, morph: 1 };
  expect(strongest((await low("additive", { ...narrow, timbre: 11 / 22.5 })).out).hz / HZ).toBeCloseTo(12, 1);
  const organ = partials((await low("additive", { harmonics: 0, morph: 0 })).aux);
  expect([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13].filter((n) => organ(n * HZ) > 0.01)).toEqual([
    1, 2, 3, 4, 6, 8, 10, 12,
  ]);
});

describe("wavetable", () => {
  it("has 192 different waves, all loud and none clipped", async () => {
    // Eight periods of 375 Hz a wave, with the last measured.
    const [length, period] = [1024, 128];
    const seconds = (192 * length) / RATE;
    const knob = (at: (wave: number) => number) => signal(seconds, (_, i) => at(Math.floor(i / length)));
    const feeds = {
      timbre: knob((wave) => (wave % 8) / 7),
      morph: knob((wave) => ((wave >> 3) % 8) / 7),
      harmonics: knob((wave) => (wave >> 6) / 7),
    };
    const { out } = await play({ engine: "wavetable", pitch: 69 + 12 * Math.log2(375 / 440) }, { seconds, feeds });
    const waves = Array.from({ length: 192 }, (_, n) => out.subarray((n + 1) * length - period, (n + 1) * length));
    for (const [n, wave] of waves.entries()) {
      expect(rms(wave), `wave ${n}`).toBeGreaterThan(0.15);
      expect(Math.min(...waves.slice(0, n).map((other) => gap(wave, other))), `wave ${n}`).toBeGreaterThan(0.005);
    }
    expect(peak(out)).toBeLessThan(0.9);
  });

  it("blends between waves on the way out, and steps on the way back", async () => {
    const nudge = async (harmonics: number) => {
      const at = async (timbre: number) => (await low("wavetable", { harmonics, timbre }, { seconds: 0.05 })).out;
      return gap(await at(0.4), await at(0.45));
    };
    expect(await nudge(0)).toBeGreaterThan(0.01);
    expect(await nudge(1)).toBe(0);
  });

  it("has five bits a side on aux", async () => {
    const { out, aux } = await low("wavetable", {}, { seconds: 0.05 });
    expect(gap(out, aux)).toBeLessThanOrEqual(0.6 / 64 + 1e-6);
    expect(new Set(aux.map((x) => Math.round(x * 1e4))).size).toBeLessThan(90);
  });
});

it("wave-terrain has no DC on any surface", async () => {
  for (let surface = 0; surface < 8; surface++) {
    const { out } = await play({ engine: "wave-terrain", pitch: 57, harmonics: surface / 7, morph: 0.8 });
    expect(rms(out)).toBeGreaterThan(0.1);
    expect(Math.abs(mean(out))).toBeLessThan(0.003);
  }
});

describe("chords", () => {
  const notesIn = (samples: Float32Array) => {
    const at = partials(samples);
    return Array.from({ length: 18 }, (_, n) => n).filter((n) => at(noteToHz(60 + n)) > 0.15);
  };
  const SQUARES = { engine: "chords", morph: 0.465 };

  it.each([
    ["minor", 0.32, 0.4, [0, 3, 7, 12]],
    ["major seventh", 0.86, 0.4, [0, 4, 7, 11]],
    ["major seventh, inverted once", 0.86, 0.45, [4, 7, 11, 12]],
    ["major seventh, inverted twice", 0.86, 0.5, [7, 11, 12, 16]],
  ])("plays a %s", async (_name, harmonics, timbre, notes) => {
    const { out, aux } = await play({ ...SQUARES, harmonics, timbre });
    expect(notesIn(out)).toEqual(notes);
    expect(notesIn(aux)).toEqual([timbre > 0.4 ? 12 : 0]);
  });

  it("keeps its level while the voices turn from organ to wavetable", async () => {
    for (const morph of [0.48, 0.5, 0.52, 0.54, 0.56]) {
      expect(rms((await play({ ...SQUARES, timbre: 0.4, morph })).out)).toBeGreaterThan(0.22);
    }
  });

  it("does not chatter between two chords on a noisy knob", async () => {
    const harmonics = signal(0.2, (t) => 4 / 11 - 0.003 * Math.cos(300 * t));
    const steady = await play({ ...SQUARES, harmonics: 0.32 }, { seconds: 0.2 });
    expect(gap((await play(SQUARES, { seconds: 0.2, feeds: { harmonics } })).out, steady.out)).toBe(0);
  });
});

it("string-machine is dry in the middle of timbre, and shimmers towards its end", async () => {
  const shimmer = async (timbre: number) => {
    const { out } = await play(
      { engine: "string-machine", pitch: 72, harmonics: 1, timbre, morph: 0 },
      { seconds: 1.3 },
    );
    const levels = Array.from({ length: 10 }, (_, n) => partials(slice(out, n / 10, n / 10 + 0.15))(noteToHz(72)));
    return decibels(Math.max(...levels) / Math.min(...levels));
  };
  expect(await shimmer(0.5)).toBeLessThan(0.5);
  expect(await shimmer(1)).toBeGreaterThan(3);
});

describe("chiptune, triggered,", () => {
  const MAJOR = { engine: "chiptune", harmonics: 1 };
  const melody = async (pattern: number, steps: number) => {
    const take = { seconds: steps * 0.05, feeds: { trigger: clock(2, 0.05 * RATE) } };
    const { out } = await play({ ...MAJOR, timbre: (pattern + 0.5) / 12 }, take);
    return Array.from({ length: steps }, (_, n) => noteOf(strongest(slice(out, n / 20, (n + 1) / 20)).hz) - 60);
  };

  it.each([
    ["up", 0, [0, 4, 7, 0, 4, 7, 0]],
    ["up two octaves", 1, [0, 4, 7, 12, 16, 19, 0]],
    ["down two octaves", 4, [19, 16, 12, 7, 4, 0, 19]],
    ["up and down", 6, [0, 4, 7, 4, 0, 4, 7]],
  ])("steps %s", async (_name, pattern, notes) => {
    expect(await melody(pattern, notes.length)).toEqual(notes);
  });

  it("wanders over the chord without repeating a note", async () => {
    const notes = await melody(10, 36);
    expect(new Set(notes)).toEqual(new Set([0, 4, 7, 12, 16, 19]));
    expect(notes.some((note, n) => note === notes[n - 1])).toBe(false);
  });

  it("sustains unless timbre_amount sets a decay, which spares the bass if negative", async () => {
    const tails = async (timbre_amount: number) => {
      const { out, aux } = await play({ ...MAJOR, timbre_amount }, { feeds: { trigger: pulses(1, [0]) } });
      return [out, aux].map((samples) => peak(slice(samples, 0.4)) > 0.1);
    };
    expect([await tails(0), await tails(0.7), await tails(-0.7)]).toEqual([
      [true, true],
      [false, false],
      [false, true],
    ]);
  });
});
