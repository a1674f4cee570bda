// What holds in every mode.
import { describe, expect, it } from "vitest";
import { decibels, gap, peak, rms, slice, strongest } from "../../support/measure.js";
import { pull, RATE, start } from "../../support/rack.js";
import { constant, noise, signal, sine } from "../../support/signals.js";
import { octave, rt60 } from "./decay.js";
import { detuning, granular, highBetween, left, MODES, PLAIN, sharpest } from "./granular-stage.js";

/** For a 220 Hz sine at 0.25, whose own corners are 0.0002. A splice without a fade would be up to 0.5. */
const CLICK = 0.004;

// Made once, as making them takes longer than playing them.
const LOW_TONE = signal(5, (t) => 0.25 * Math.min(1, 25 * t) * Math.sin(2 * Math.PI * 220 * t));
const TONE = sine(2, 440, 0.25);
const TWO_TONES = signal(9, (t) => 0.25 * Math.sin(2 * Math.PI * (t < 1.6 ? 440 : 1000) * t));
const FLICKER = signal(4, (t) => Number(t > 1 && (t < 3 ? t % 0.431 < 0.2 : t % 0.0071 < 0.003)));
const SQUARE = signal(1.6, (t) => Number(t % 0.614 >= 0.3));

it("does not click when a looping delay that shifts far up is frozen in the middle of a splice", async () => {
  const freeze = signal(3, (t) => Number(t > 1 && t % 0.1163 < 0.05));
  const out = await left({ ...PLAIN["looping-delay"], pitch: 19, position: 0 }, { in_l: LOW_TONE, freeze }, 3);
  // The tone is three times as high, and its corners with it.
  expect(sharpest(slice(out, 0.9))).toBeLessThan(3 * CLICK);
});

describe.each(MODES)("CloudsGranular in %s mode", (mode) => {
  const plain = PLAIN[mode];

  it.each([-24, -5, 0, 0.3, 7, 24])("transposes a sine by %d semitones to within 10 cents", async (pitch) => {
    const out = await left({ ...plain, pitch, position: 0.2 }, { in_l: TONE }, 2);
    expect(detuning(slice(out, 0.7), 440 * 2 ** (pitch / 12))).toBeLessThan(10);
    expect(Math.abs(decibels(rms(slice(out, 0.7)) / (0.25 * Math.SQRT1_2)))).toBeLessThan(3);
  });

  it.each([8000, 44100, 96000, 192000])("stays in tune at %d Hz", async (rate) => {
    const out = await left({ ...plain, pitch: 7 }, { in_l: sine(1.1, 220, 0.25, rate) }, 1.1, { rate });
    expect(detuning(slice(out, 0.4, 1.1, rate), 220 * 2 ** (7 / 12), rate)).toBeLessThan(10);
  });

  it("holds its sound while frozen, ignores the input, and takes it up again on thawing", async () => {
    const out = await left({ ...plain, position: 0.3 }, { in_l: TWO_TONES, freeze: highBetween(1.5, 7) }, 9);
    const late = slice(out, 5, 7);
    expect(Math.abs(strongest(late).hz - 440)).toBeLessThan(8);
    expect(strongest(late, { from: 900, to: 1100 }).amplitude).toBeLessThan(0.001);
    expect(Math.abs(decibels(rms(late) / rms(slice(out, 0.6, 1.5))))).toBeLessThan(4);
    expect(strongest(slice(out, 8)).hz).toBeCloseTo(1000, 0);
  });

  it.each([0, 7, -12])("freezes and thaws without a click, at pitch %d", async (pitch) => {
    for (const position of [0, 0.2]) {
      const out = await left({ ...plain, pitch, position }, { in_l: LOW_TONE, freeze: FLICKER }, 4);
      expect(sharpest(slice(out, 0.9))).toBeLessThan(CLICK);
    }
  });

  it.each(["position", "size", "pitch", "density", "texture", "dry_wet", "feedback", "reverb"])(
    "does not click when %s jumps",
    async (name) => {
      const [low, high] = name === "pitch" ? [-12, 7] : [0, name === "feedback" ? 0.6 : 1];
      const jumps = SQUARE.map((x) => (x ? high : low));
      const out = await left(plain, { in_l: LOW_TONE, [name]: jumps }, 1.6);
      expect(sharpest(slice(out, 0.5)) / Math.max(1, peak(out) / 0.25)).toBeLessThan(2 * CLICK);
    },
  );

  it("sustains itself at full feedback, within bounds and without DC", async () => {
    const params = { ...plain, feedback: 1, position: 0.1 };
    const out = await left(params, { in_l: noise(2).map((x) => 0.5 + 0.5 * x) }, 8);
    const late = slice(out, 6);
    expect(peak(out)).toBeLessThanOrEqual(2);
    expect(peak(late)).toBeLessThan(1.5);
    expect(Math.abs(late.reduce((sum, x) => sum + x) / late.length)).toBeLessThan(0.01);
    // Random grains leave gaps, which each pass widens.
    if (mode !== "granular") expect(rms(late)).toBeGreaterThan(0.01);
  });

  it("ends in true silence at moderate feedback, without passing through the denormals", async () => {
    const out = await left({ ...plain, feedback: 0.3, pitch: 3, texture: 0.8 }, { in_l: noise(0.3, 0.5) }, 6);
    expect(out.some((x) => x !== 0 && Math.abs(x) < 1e-30)).toBe(false);
    expect(peak(slice(out, 5.5))).toBe(0);
  });

  it("recovers from a NaN, and is bounded under a huge input", async () => {
    const input = noise(1, 0.5).fill(Number.NaN, RATE / 2, RATE / 2 + 1);
    const params = { ...plain, feedback: 0.5, reverb: 0.5 };
    const out = await left(params, { in_l: input }, 1);
    expect(out.every(Number.isFinite)).toBe(true);
    expect(rms(slice(out, 0.8))).toBeGreaterThan(0.02);
    expect(peak(await left(params, { in_l: noise(1, 1e5) }, 1))).toBeLessThan(4);
  });

  it("plays nothing old after a reset, even from a full buffer", async () => {
    const params = { ...plain, dry_wet: 1, position: 0.9, pitch: 5, feedback: 0.5, reverb: 0.5 };
    const modules = { m: { type: "CloudsGranular", params, config: { buffer_seconds: 0.5 } } };
    const renderer = await start({ modules }, { taps: ["m.out_l"], feeds: { "m.in_l": noise(1.2) } });
    pull(renderer, 1.2);
    renderer.instrument.engine.instances.get("m")?.restart();
    expect(peak(pull(renderer, 1)[0])).toBe(0);
  });

  it("keeps the two sides apart", async () => {
    const { out_l, out_r } = await granular({ ...plain, pitch: 3 }, { in_l: constant(1, 0), in_r: noise(1, 0.3) }, 1);
    expect(peak(out_l)).toBe(0);
    expect(rms(out_r)).toBeGreaterThan(0.05);
  });
});

describe("CloudsGranular", () => {
  it("passes the dry signal untouched, with the right following the left", async () => {
    const input = noise(0.3);
    const { out_l, out_r } = await granular({ dry_wet: 0, reverb: 1 }, { in_l: input }, 0.3);
    expect(gap(out_l, input)).toBe(0);
    expect(gap(out_r, input)).toBe(0);
  });

  it.each([0.3, 0.013])("goes from any mode to any other without a click, every %d s", async (seconds) => {
    const route = [0, 1, 2, 3, 0, 2, 0, 3, 1, 3, 2, 1];
    const mode = signal(5, (t) => route[Math.floor(t / seconds) % route.length]);
    const out = await left({ pitch: 5, density: 0.3 }, { in_l: LOW_TONE, mode }, 5);
    expect(sharpest(slice(out, 1))).toBeLessThan(CLICK);
  });

  it("plays a frozen buffer in a mode that it enters later", async () => {
    const feeds = { in_l: sine(1, 440, 0.25), freeze: highBetween(0.9, 3), mode: signal(3, (t) => (t < 2 ? 0 : 3)) };
    expect(strongest(slice(await left({}, feeds, 3), 2.4)).amplitude).toBeCloseTo(0.25, 1);
  });

  it.each([
    [0.25, 2.9],
    [0.5, 4.1],
    [0.75, 6.6],
  ])("at reverb %d rings for %d s", async (reverb, seconds) => {
    const out = await left({ ...PLAIN["looping-delay"], size: 0, reverb }, { in_l: noise(0.5, 0.5) }, seconds);
    expect(Math.abs(rt60(octave(slice(out, 0.52), 1000)) / seconds - 1)).toBeLessThan(0.2);
  });

  it("turns feedback into reverb while frozen", async () => {
    const take = (feedback) =>
      granular({ ...PLAIN.stretch, feedback }, { in_l: noise(1, 0.2), freeze: highBetween(0.5, 1) }, 1);
    const [without, within] = [await take(0), await take(0.5)];
    expect(gap(without.out_l, without.out_r)).toBe(0);
    expect(gap(slice(within.out_l, 0, 0.5), slice(within.out_r, 0, 0.5))).toBe(0);
    expect(gap(within.out_l, within.out_r)).toBeGreaterThan(0.02);
  });
});
