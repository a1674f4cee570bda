import { describe, expect, it } from "vitest";
import { decibels, gap, mean, peak, rms, slice, spectrum, steepest } from "../../support/measure.js";
import { pull, RATE, solo, start } from "../../support/rack.js";
import { constant, noise, pulses, signal, sine } from "../../support/signals.js";
import { correlation, octave, rt60 } from "./decay.js";

const BURST = 0.3;
const reverb = (params, feeds, seconds, rate = RATE) =>
  solo("DattorroReverb", { params: { mix: 1, ...params }, feeds, seconds, rate });

async function tail(params, seconds, rate = RATE) {
  const { out_l } = await reverb(params, { in_l: noise(BURST, 0.5, 1, rate) }, seconds, rate);
  return slice(out_l, BURST, Infinity, rate);
}

describe("DattorroReverb", () => {
  it("is a cathedral of at least 8 s at time 0.9 and damping 0.8, whose treble dies first", async () => {
    const sound = await tail({ time: 0.9, damping: 0.8 }, 10);
    expect(rt60(sound)).toBeGreaterThan(8);
    expect(rt60(octave(sound, 1000))).toBeGreaterThan(8);
    expect(rt60(octave(sound, 6000))).toBeLessThan(0.5 * rt60(octave(sound, 500)));
  });

  it.each([0, 0.8])("is a room of under 1.5 s at time 0.3, with damping %d", async (damping) => {
    const seconds = rt60(await tail({ time: 0.3, damping, diffusion: 1 }, 2));
    expect(seconds).toBeGreaterThan(0.7);
    expect(seconds).toBeLessThan(1.5);
  });

  it.each([44100, 48000, 96000])("keeps its times at %d Hz", async (rate) => {
    const sound = await tail({ time: 0.5, damping: 0.7 }, 3, rate);
    expect(rt60(octave(sound, 700, rate), rate) / 2.4).toBeCloseTo(1, 0.7);
    expect(rt60(octave(sound, 5000, rate), rate) / 1.5).toBeCloseTo(1, 0.7);
  });

  it.each([8000, 192000])("works at %d Hz", async (rate) => {
    expect(rt60(await tail({ time: 0.3, damping: 0 }, 1.5, rate), rate)).toBeCloseTo(1.05, 0.4);
  });

  it("answers a click with a tail like noise: dense, with no ringing modes, and unrelated on the two sides", async () => {
    const { out_l, out_r } = await reverb({ time: 0.8, damping: 0 }, { in_l: pulses(1, [0], 1) }, 4);
    // Of Gaussian noise, 32 % lies beyond one standard deviation; of separate echoes, far less.
    const early = slice(out_l, 0.12, 0.16);
    const deviation = rms(early);
    expect(early.filter((x) => Math.abs(x) > deviation).length / early.length).toBeGreaterThan(0.26);
    // The strongest of this many bins of noise stands about 10 dB over their mean.
    const { amplitudes, binHz } = spectrum(slice(out_l, 3, 4));
    const powers = amplitudes.slice(200 / binHz, 4000 / binHz).map((x) => x * x);
    expect(10 * Math.log10(Math.max(...powers) / mean(powers))).toBeLessThan(13);
    expect(Math.abs(correlation(out_l, out_r))).toBeLessThan(0.1);
    expect(Math.abs(decibels(rms(out_l) / rms(out_r)))).toBeLessThan(1);
  });

  it.each([0, 0.5, 1])("is about as loud as its input at time %d", async (time) => {
    const input = octave(noise(4), 800);
    const { out_l } = await reverb({ time }, { in_l: input }, 4);
    expect(Math.abs(decibels(rms(slice(out_l, 3)) / rms(input)))).toBeLessThan(4);
  });

  it("passes the dry signal untouched at mix 0, with the right following the left", async () => {
    const input = noise(0.3);
    const { out_l, out_r } = await reverb({ mix: 0 }, { in_l: input }, 0.3);
    expect(gap(out_l, input)).toBe(0);
    expect(gap(out_r, input)).toBe(0);
  });

  it.each(["time", "damping", "diffusion"])("does not click when %s jumps", async (name) => {
    const jumps = signal(2, (t) => Math.floor(t * 3) % 2);
    const { out_l } = await reverb({}, { in_l: sine(2, 110, 0.3), [name]: jumps }, 2);
    expect(steepest(slice(out_l, 1))).toBeLessThan(0.04 * peak(out_l));
  });

  it("stays bounded under a huge input and under DC", async () => {
    expect(peak((await reverb({ time: 1 }, { in_l: noise(1, 1e5) }, 2)).out_l)).toBeLessThan(30);
    expect(peak((await reverb({ time: 1 }, { in_l: constant(6, 1) }, 6)).out_l)).toBeLessThan(4);
  });

  it("ends in true silence, without passing through the denormals", async () => {
    const sound = await tail({ time: 0, diffusion: 1 }, 4);
    expect(sound.some((x) => x !== 0 && Math.abs(x) < 1e-30)).toBe(false);
    expect(peak(slice(sound, 3))).toBe(0);
  });

  it("sounds again within 100 ms of a NaN at its input", async () => {
    const input = noise(1, 0.5);
    input[RATE / 2] = Number.NaN;
    const { out_l } = await reverb({}, { in_l: input }, 1);
    expect(out_l.every(Number.isFinite)).toBe(true);
    expect(rms(slice(out_l, 0.58, 0.6))).toBeGreaterThan(0.03);
  });

  it("plays nothing old after a reset", async () => {
    const modules = { m: { type: "DattorroReverb", params: { time: 1, mix: 1 } } };
    const renderer = await start({ modules }, { taps: ["m.out_l"], feeds: { "m.in_l": noise(0.5) } });
    pull(renderer, 1);
    renderer.instrument.engine.instances.get("m")?.restart();
    expect(peak(pull(renderer, 1)[0])).toBe(0);
  });
});
