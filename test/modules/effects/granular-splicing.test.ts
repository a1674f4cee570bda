import { describe, expect, it } from "vitest";
import { bandDecibels, gap, peak, slice, strongest } from "../../support/measure.js";
import { RATE } from "../../support/rack.js";
import { clock, noise, pulses, signal, sine } from "../../support/signals.js";
import { correlation } from "./decay.js";
import { blip, centreSeconds, detuning, granular, highBetween, left, PLAIN } from "./granular-stage.js";

const STRETCH = PLAIN.stretch;
const DELAY = PLAIN["looping-delay"];

describe.each([STRETCH, DELAY])("the $mode mode", (plain) => {
  it.each([
    [0, 110],
    [0, 3100],
    [1, 70],
    [1, 1234],
  ])("at size %d transposes %d Hz to within 10 cents", async (size, hz) => {
    for (const pitch of [-19, 7]) {
      const out = await left({ ...plain, size, pitch }, { in_l: sine(2, hz, 0.25) }, 2);
      expect(detuning(slice(out, 0.6), hz * 2 ** (pitch / 12))).toBeLessThan(10);
    }
  });

  it("filters with texture: low-pass below the centre, high-pass above", async () => {
    const input = noise(1, 0.2);
    const gains = async (texture) => {
      const out = slice(await left({ ...plain, texture }, { in_l: input }, 1), 0.3);
      return [100, 8000].map((hz) => bandDecibels(out, hz, 2 * hz) - bandDecibels(slice(input, 0.3), hz, 2 * hz));
    };
    const [open, dark, thin] = [await gains(0.5), await gains(0.25), await gains(0.9)];
    for (const passed of [...open, dark[0], thin[1]]) expect(Math.abs(passed)).toBeLessThan(1.5);
    for (const stopped of [dark[1], thin[0]]) expect(stopped).toBeLessThan(-35);
  });

  it("diffuses with density", async () => {
    const { out_l, out_r } = await granular({ ...plain, density: 1 }, { in_l: noise(1, 0.2) }, 1);
    expect(correlation(out_l, out_r)).toBeLessThan(0.3);
  });
});

describe("the stretch mode", () => {
  it.each([0, 0.5, 1])("at position %d is late by two windows and that share of the rest", async (position) => {
    const out = await left({ ...STRETCH, position }, { in_l: blip(0.3) }, 1.4);
    expect(Math.abs(centreSeconds(out) - 0.3 - (0.0453 + position * (1 - 0.0907)))).toBeLessThan(0.012);
  });

  it("scrubs a frozen buffer slowly without changing its pitch", async () => {
    const feeds = { in_l: sine(1, 440, 0.25), freeze: highBetween(1, 4), position: signal(4, (t) => 1 - t / 4) };
    expect(detuning(slice(await left(STRETCH, feeds, 4), 1.5), 440)).toBeLessThan(3);
  });

  it("sweeps from the oldest sound to the position in one period of a clock", async () => {
    const rising = signal(1, (t) => 0.25 * Math.sin(2 * Math.PI * (500 * t + 500 * t * t)));
    const feeds = { in_l: rising, freeze: highBetween(1, 3), trigger: clock(3, RATE / 2) };
    const out = await left(STRETCH, feeds, 3);
    const hzAt = (seconds) => strongest(slice(out, seconds - 0.02, seconds + 0.02)).hz;
    expect(hzAt(2.06)).toBeLessThan(700);
    expect(Math.abs(hzAt(2.25) - 1000)).toBeLessThan(60);
    expect(hzAt(2.47)).toBeGreaterThan(1350);
  });
});

describe("the looping delay mode", () => {
  it.each([0, 0.25, 1])("at position %d repeats its input exactly", async (position) => {
    const input = noise(1.5, 0.5);
    const out = await left({ ...DELAY, position, size: 0 }, { in_l: input }, 1.5);
    const late = position + 0.002;
    expect(gap(slice(out, late + 0.05), slice(input, 0.05))).toBeLessThan(1e-6);
  });

  it("reaches back 30 s when given the buffer", async () => {
    const out = await left({ ...DELAY, position: 1, size: 0 }, { in_l: blip(0.5) }, 31, { buffer: 30 });
    expect(centreSeconds(out)).toBeCloseTo(30.502, 3);
  });

  it("glides to a new delay with a time constant of 0.625 s", async () => {
    const feeds = { in_l: sine(2, 1000, 0.25), position: signal(2, (t) => (t < 1 ? 0 : 0.25)) };
    const out = await left(DELAY, feeds, 2);
    expect(strongest(slice(out, 1.6, 1.65)).hz).toBeCloseTo(1000 * (1 - 0.25 / 0.625 / Math.E), -1);
  });

  it("repeats at 1.4 × feedback²", async () => {
    const out = await left({ ...DELAY, position: 0.2, feedback: 0.6 }, { in_l: blip(0.1) }, 1);
    expect(peak(slice(out, 0.4, 0.6)) / peak(slice(out, 0.2, 0.4))).toBeCloseTo(1.4 * 0.36, 1);
  });

  it("takes its delay from two triggers", async () => {
    const feeds = { in_l: blip(6), trigger: pulses(1, [1000, 1000 + 0.3 * RATE]) };
    expect(centreSeconds(await left(DELAY, feeds, 6.5))).toBeCloseTo(6.3, 3);
  });

  it.each([
    [0, 0, 0.01],
    [0.5, 0, 0.13375],
    [1, 0, 1],
    [1, 12, 0.5],
  ])("when frozen at size %d and pitch %d, loops every %d s", async (size, pitch, seconds) => {
    const out = await left({ ...DELAY, size, pitch }, { in_l: noise(2, 0.3), freeze: highBetween(1.5, 4) }, 4);
    expect(correlation(slice(out, 2, 3), slice(out, 2 + seconds, 3 + seconds))).toBeGreaterThan(0.97);
    expect(Math.abs(correlation(slice(out, 2, 3), slice(out, 2 + seconds / 2, 3 + seconds / 2)))).toBeLessThan(0.2);
  });
});
