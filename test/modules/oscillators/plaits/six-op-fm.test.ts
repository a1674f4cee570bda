import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { Rack } from "../../../../src/api/rack.js";
import { DEFAULT_SETTINGS } from "../../../../src/control/files/settings.js";
import { Renderer, sourceOf } from "../../../../src/control/render.js";
import { packageFile } from "../../../../src/paths.js";
import { dumpOf, packVoices } from "../../../support/dx7.js";
import { centroid, decibels, gap, noteToHz, peak, rms, slice, steepest, strongest } from "../../../support/measure.js";
import { pull, RATE, scratchFolder } from "../../../support/rack.js";
import { pulses, seeded, signal } from "../../../support/signals.js";
import { drone, partialNear, strike, zone } from "./struck-stage.js";

const BANKS = ["six-op-fm-1", "six-op-fm-2", "six-op-fm-3"];
const PATCHES = 16;

describe("the built-in patches", () => {
  it("use all 32 algorithms", () => {
    const tables = ["basses-and-leads", "keys-and-percussion", "organs-and-pads"].map((name) =>
      fs.readFileSync(packageFile("modules", "oscillators", "plaits", "six-op", `${name}.ts`), "utf8"),
    );
    expect(new Set(tables.join().match(/algorithm \d+/g)).size).toBe(32);
  });

  it.each(BANKS)("of %s all differ, are about as loud, and end", async (engine) => {
    const takes = [];
    for (let n = 0; n < PATCHES; n++) {
      const params = { pitch: 60, harmonics: zone(n, PATCHES), morph: 0.3 };
      const { out } = await strike(engine, params, { gate: 0.3, seconds: 3, outputs: ["out"] });
      const loudest = Math.max(...[0, 0.1, 0.2].map((from) => decibels(rms(slice(out, from, from + 0.1)))));
      expect(loudest, `patch ${n + 1}`).toBeGreaterThan(-17);
      expect(loudest, `patch ${n + 1}`).toBeLessThan(-4);
      expect(decibels(rms(slice(out, 2.9))), `patch ${n + 1}`).toBeLessThan(-35);
      for (const other of takes) expect(gap(slice(out, 0, 0.1), other)).toBeGreaterThan(0.05);
      takes.push(out);
    }
  });
});

describe("playing", () => {
  const ORGAN = { harmonics: zone(0, PATCHES) };

  it("holds a note for as long as the gate", async () => {
    const { out } = await strike("six-op-fm-3", ORGAN, { gate: 0.5 });
    expect(rms(slice(out, 0.4, 0.5))).toBeGreaterThan(0.1);
    expect(peak(slice(out, 0.8))).toBeLessThan(0.001);
  });

  it("lets a mere trigger swell a pad", async () => {
    const { out } = await strike("six-op-fm-3", { harmonics: zone(4, PATCHES) });
    expect(rms(slice(out, 0.2, 0.4))).toBeGreaterThan(0.1);
  });

  it("lets one note ring under the next, at its own pitch", async () => {
    const pitch = signal(1, (t) => (t < 0.25 ? 60 : 66));
    const { out } = await strike(
      "six-op-fm-2",
      { harmonics: zone(10, PATCHES) },
      { at: [0, RATE / 4], feeds: { pitch } },
    );
    for (const note of [60, 66]) expect(partialNear(slice(out, 0.3), noteToHz(note)).amplitude).toBeGreaterThan(0.03);
  });

  it("brightens with timbre", async () => {
    const [dull, bright] = await Promise.all(
      [0, 1].map((timbre) => strike("six-op-fm-1", { timbre }, { seconds: 0.1 })),
    );
    expect(centroid(bright.out)).toBeGreaterThan(3 * centroid(dull.out));
  });

  it("changes the patch of a drone without a click", async () => {
    const harmonics = signal(0.5, (t) => zone(Math.floor(t * 200) % 3, PATCHES));
    const { out } = await drone("six-op-fm-1", { pitch: 36, timbre: 0.2 }, { seconds: 0.5, feeds: { harmonics } });
    expect(peak(out)).toBeGreaterThan(0.1);
    expect(steepest(out)).toBeLessThan(0.01);
  });
});

describe("a user's bank", () => {
  /** Plays voices of a bank, each in an oscillator of its own, with the key held. */
  async function play(data, { count = 1, params = {}, seconds = 0.3 } = {}) {
    const bank = path.join(scratchFolder(), "bank.syx");
    fs.writeFileSync(bank, dumpOf(data));
    const rack = new Rack();
    const ids = Array.from({ length: count }, (_, n) => `m${n}`);
    for (const [n, id] of ids.entries()) {
      const settings = { engine: "six-op-fm-2", pitch: 69, harmonics: zone(n, 32), ...params };
      rack.add(id, "PlaitsOscillator", settings, { config: { bank } });
    }
    const renderer = await Renderer.create({
      preset: { patch: rack.patch },
      home: "/nonexistent",
      settings: DEFAULT_SETTINGS,
      taps: ids.map((id) => `${id}.out`),
      feeds: ids.map((id) => [`${id}.trigger`, sourceOf(pulses(seconds, [0], RATE * seconds))]),
    });
    const takes = pull(renderer, seconds);
    expect(renderer.instrument.status().faults).toBe(0);
    return takes;
  }
  const one = async (voice, options) => (await play(packVoices([voice]), options))[0];
  const amplitudeAt = (samples, hz) => strongest(samples, { from: hz - 25, to: hz + 25 }).amplitude;

  it("has the DX7's carriers in each algorithm", async () => {
    const CARRIERS =
      "13 13 14 14 135 135 13 13 13 14 14 13 13 13 13 1 1 1 145 124 1245 1345 1245 12345 12345 124 124 136 1235 1236 12345 123456";
    // Quiet operators barely modulate, so only those that are heard show, each at its own harmonic.
    const numbers = [1, 2, 3, 4, 5, 6];
    const operators = Object.fromEntries(numbers.map((n) => [n, { coarse: n, level: 35 }]));
    const takes = await play(packVoices(Array.from({ length: 32 }, (_, n) => ({ algorithm: n + 1, operators }))), {
      count: 32,
      seconds: 0.04,
    });
    const heard = takes.map((out) =>
      numbers.filter((n) => amplitudeAt(out, 440 * n) > 0.3 * amplitudeAt(out, 440)).join(""),
    );
    expect(heard.join(" ")).toBe(CARRIERS);
  });

  it("modulates by π/2 at level 75, as Bessel's functions show", async () => {
    const out = await one({ operators: { 1: { coarse: 10 }, 2: { level: 75 } } }, { params: { pitch: 57 } });
    expect(amplitudeAt(out, 2420) / amplitudeAt(out, 2200)).toBeCloseTo(0.5668 / 0.472, 1);
    expect(amplitudeAt(out, 2640) / amplitudeAt(out, 2200)).toBeCloseTo(0.2497 / 0.472, 1);
  });

  it("turns a sine into a saw with feedback", async () => {
    const second = async (feedback) => {
      const out = await one({ algorithm: 32, feedback, operators: { 6: {} } });
      return amplitudeAt(out, 880) / amplitudeAt(out, 440);
    };
    expect(await second(0)).toBeLessThan(0.001);
    expect(await second(5)).toBeGreaterThan(0.35);
  });

  it.each([
    [4, { 4: {}, 5: { level: 70 }, 6: { level: 70 } }],
    [6, { 5: {}, 6: { level: 70 } }],
  ])("feeds back from the carrier in algorithm %i", async (algorithm, operators) => {
    const [plain, looped] = await Promise.all([0, 5].map((feedback) => one({ algorithm, feedback, operators })));
    expect(gap(plain, looped)).toBeGreaterThan(0.05);
  });

  it.each([
    ["ratio", { operators: { 1: { coarse: 2, fine: 50 } } }, 1320],
    ["ratio of a half", { operators: { 1: { coarse: 0 } } }, 220],
    ["fixed frequency", { operators: { 1: { fixed: true, coarse: 2, fine: 50 } } }, 316.2],
    ["transposition", { transpose: -12 }, 220],
  ])("follows its %s", async (_name, voice, hz) => expect(strongest(await one(voice)).hz).toBeCloseTo(hz, 0));

  it("decays by 72 dB a second at rate 50, and four times as slowly a quarter up morph", async () => {
    const voice = { operators: { 1: { rates: [99, 50, 50, 50], levels: [99, 0, 0, 0] } } };
    const fall = async (morph) => {
      const out = await one(voice, { params: { morph } });
      return decibels(rms(slice(out, 0.1, 0.15)) / rms(slice(out, 0.2, 0.25))) / 0.1;
    };
    expect(Math.abs((await fall(0.5)) - 72)).toBeLessThan(2);
    expect(Math.abs((await fall(0.75)) - 18)).toBeLessThan(1);
  });

  it("scales levels along the keyboard", async () => {
    const at = async (pitch) => rms(await one({ operators: { 1: { falloff: 50 } } }, { params: { pitch } }));
    expect(decibels((await at(60)) / (await at(72)))).toBeCloseTo(12, 0);
  });

  it("has vibrato", async () => {
    const out = await one({ vibrato: [6, 99, 7] }, { seconds: 1 });
    expect(strongest(slice(out, 0.22, 0.27)).hz / strongest(slice(out, 0.71, 0.76)).hz).toBeCloseTo(4, 1);
  });

  it("stays finite whatever its bytes are", async () => {
    const random = seeded(5);
    const takes = await play(
      Uint8Array.from({ length: 4096 }, () => 256 * random()),
      { count: 32 },
    );
    expect(takes.filter((out) => peak(out) > 0.001).length).toBeGreaterThan(8);
  });
});
