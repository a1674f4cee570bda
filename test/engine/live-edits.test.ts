import { describe, expect, it } from "vitest";
import { DEFAULT_SETTINGS } from "../../src/control/files/settings.js";
import { Instrument } from "../../src/control/instrument.js";
import { OfflineEngine } from "../../src/engine/offline.js";
import { gap, peak, rms, slice, steepest, strongest } from "../support/measure.js";
import { patchOf, pull, render, start } from "../support/rack.js";

const tone = (hz: number) => ({
  modules: {
    osc: { type: "SineOsc", params: { frequency: hz } },
    amp: { type: "Gain", params: { gain: 0.4 } },
    out: { type: "Output" },
  },
  cables: [
    { from: "osc.out", to: "amp.in" },
    { from: "amp.out", to: "out.in_l" },
  ],
});

/** The steepest that a sine gets. A cut at any but a zero crossing is many times that. */
const slope = (hz: number, level: number) => (2 * Math.PI * hz * level) / 48000;
/** Away from any zero crossing of the test tones. */
const AT = 0.502;

describe("an edit does not click, and the oscillator runs on sample for sample:", () => {
  const other = { do: "add", id: "other", type: "SineOsc", params: { frequency: 70 } };
  it.each([
    ["setting a level", [{ do: "set", to: "amp.gain", value: 0.1 }], 0.1],
    ["setting the master level", [{ do: "level", value: 0.5 }], 0.2],
    ["attenuating a cable", [{ do: "connect", from: "amp.out", to: "out.in_l", attenuation: 0.5 }], 0.2],
    ["changing its function", [{ do: "connect", from: "amp.out", to: "out.in_l", function: "subtract" }], 0.4],
    ["pulling it", [{ do: "disconnect", from: "amp.out", to: "out.in_l" }], 0],
    ["removing a module", [{ do: "remove", id: "amp" }], 0],
    ["removing the output", [{ do: "remove", id: "out" }], 0],
    [
      "putting it back",
      [
        { do: "remove", id: "out" },
        { do: "undo", at: 0.602 },
      ],
      0.4,
    ],
    [
      "changing one's mind in the middle of a fade",
      [
        { do: "remove", id: "amp" },
        { do: "undo", at: AT + 0.007 },
      ],
      0.4,
    ],
    [
      "patching the right channel",
      [other, { do: "connect", from: "other.out", to: "out.in_r", attenuation: 0.2 }],
      0.2,
    ],
    ["resetting a module", [{ do: "reset", id: "amp" }], 0.4],
  ])("%s", async (_what, commands, level) => {
    const score = commands.map((command) => ({ at: AT, ...command }));
    const [, right] = await render(tone(110), { score });
    expect(steepest(right)).toBeLessThan(1.25 * slope(110, 0.4));
    expect(peak(slice(right, 0.9))).toBeCloseTo(level, 2);

    const taps = ["osc.out"];
    expect(gap((await render(tone(110), { score, taps }))[0], (await render(tone(110), { taps }))[0])).toBe(0);
  });
});

it("a reload keeps what is unchanged running, and applies what is not", async () => {
  const renderer = await start(tone(110), { taps: ["osc.out", "amp.out"] });
  pull(renderer, AT);
  const edited = tone(110);
  edited.modules.amp.params.gain = 0.2;
  renderer.instrument.load({ patch: patchOf(edited) }, { replace: false });
  const [osc, amp] = pull(renderer, 0.5);
  expect(gap(osc, slice((await render(tone(110), { taps: ["osc.out"], seconds: AT + 0.5 }))[0], AT))).toBe(0);
  expect(peak(slice(amp, 0.1))).toBeCloseTo(0.2, 3);
});

it("adding a module changes no other's randomness, but another id or seed does", async () => {
  const hiss = async (modules: object, id: string, seed = 1) =>
    (await render({ seed, modules }, { taps: [`${id}.out`], seconds: 0.01 }))[0];
  const source = { type: "NoiseSource" };
  const alone = await hiss({ a: source }, "a");
  expect(gap(await hiss({ b: source, a: source }, "a"), alone)).toBe(0);
  expect(gap(await hiss({ b: source }, "b"), alone)).toBeGreaterThan(0.1);
  expect(gap(await hiss({ a: source }, "a", 2), alone)).toBeGreaterThan(0.1);
});

/** An instrument whose blocks are reported to take whatever share of the deadline the test says. */
async function timed(preset: object, memoryMegabytes?: number) {
  const offline = await OfflineEngine.create({ memoryMegabytes });
  const instrument = new Instrument(offline.engine, "/nonexistent", DEFAULT_SETTINGS);
  instrument.load({ patch: patchOf(preset) });
  const play = (seconds: number, load = 0.1) => {
    const blocks = Math.round(seconds * 1500);
    for (let block = 0; block < blocks; block++) {
      offline.step();
      offline.audio.account(load * 666_667);
    }
    return offline.engine.master[0].latest(32 * blocks);
  };
  return { instrument, play };
}

const quietest = (samples: Float32Array) =>
  Math.min(...Array.from({ length: samples.length / 48 - 3 }, (_, i) => rms(samples.subarray(48 * i, 48 * i + 144))));

describe("loading another rack", () => {
  it("crossfades, with no gap and no click", async () => {
    const { instrument, play } = await timed(tone(500));
    play(0.1);
    instrument.load({ patch: patchOf(tone(1100)) });
    const change = play(0.2);
    expect(quietest(change)).toBeGreaterThan(0.8 * 0.4 * Math.SQRT1_2);
    expect(steepest(change)).toBeLessThan(1.2 * slope(1100, 0.4));
    expect(strongest(slice(change, 0.1)).hz).toBeCloseTo(1100, 0);
    expect(instrument.status().dips).toBe(0);
  });

  it("fades out and then in when the two do not fit the deadline together", async () => {
    const { instrument, play } = await timed(tone(500));
    play(0.1, 0.6);
    instrument.load({ patch: patchOf(tone(1100)) });
    const change = Float32Array.of(...play(0.002, 1.2), ...play(0.198, 0.8));
    expect(instrument.status()).toMatchObject({ dips: 1, overloads: 0 });
    expect(quietest(change)).toBeLessThan(0.05);
    expect(steepest(change)).toBeLessThan(1.2 * slope(1100, 0.4));
    expect(rms(slice(change, 0.04))).toBeCloseTo(0.4 * Math.SQRT1_2, 2);
  });

  it("is refused if it is over the memory limit, and the old one plays on", async () => {
    const { instrument, play } = await timed(tone(500), 16);
    const modules = Object.fromEntries(Array.from({ length: 500 }, (_, i) => [`r${i}`, { type: "DattorroReverb" }]));
    play(0.1);
    expect(() => instrument.load({ patch: patchOf({ modules }) })).toThrow("limits.memory_megabytes");
    expect(quietest(play(0.1))).toBeGreaterThan(0.25);
    instrument.execute({ do: "add", type: "DattorroReverb" });
    expect(instrument.patch.modules.size).toBe(4);
  });

  it("frees the old one, so that a small memory serves for ever", async () => {
    const { instrument, play } = await timed(tone(500), 16);
    const heavy = {
      modules: { ...tone(500).modules, a: { type: "DattorroReverb" }, b: { type: "DattorroReverb" } },
      cables: tone(500).cables,
    };
    for (let load = 0; load < 200; load++) {
      instrument.load({ patch: patchOf(heavy) });
      play(0.03);
    }
    expect(rms(play(0.3))).toBeGreaterThan(0.25);
  });
});

describe("overload", () => {
  it("mutes without a click, stays muted while it lasts, and then fades back in", async () => {
    const { instrument, play } = await timed(tone(110));
    const sound = Float32Array.of(...play(0.1), ...play(0.3, 1.5));
    expect(steepest(sound)).toBeLessThan(1.25 * slope(110, 0.4));
    expect(peak(play(3, 1.5))).toBe(0);
    expect(instrument.status()).toMatchObject({ overloaded: true, overloads: 1 });
    const back = play(0.5, 0.3);
    expect(steepest(back)).toBeLessThan(1.25 * slope(110, 0.4));
    expect(peak(slice(back, 0.4))).toBeCloseTo(0.4, 2);
  });

  it("is not declared for a stall of the machine, or for a full rack that fits", async () => {
    const { instrument, play } = await timed(tone(110));
    play(0.002, 100);
    play(3, 0.88);
    expect(instrument.status().overloads).toBe(0);
  });
});
