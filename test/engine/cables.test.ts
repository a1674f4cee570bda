import { describe, expect, it } from "vitest";
import { cents, gap, peak, rises, steepest, strongest } from "../support/measure.js";
import { pull, render, start } from "../support/rack.js";
import { constant, noise, pulses, signal } from "../support/signals.js";

const gain = (params = {}) => ({ type: "Gain", params });

describe("an input that rests at 0.5, with a source of 0.8 at a weight of 0.25", () => {
  const combined = async (...functions: (string | undefined)[]) => {
    const modules = { source: gain({ in: 0.8 }), target: gain({ in: 0.5 }) };
    const cables = functions.map((name) => ({
      from: "source.out",
      to: "target.in",
      attenuation: 0.25,
      function: name,
    }));
    const [out] = await render({ modules, cables }, { taps: ["target.out"], seconds: 0.01 });
    return out[0];
  };

  it.each([
    [[], 0.5],
    [[undefined], 0.2],
    [[undefined, undefined], 0.4],
    [["passthrough"], 0.8],
    [["add"], 0.7],
    [["subtract"], 0.3],
    [["multiply"], 0.1],
    [["replace"], 0.575],
    [["modulate"], 0.5 + 0.3 * 0.25 * 2],
    [["add", "multiply"], 0.14],
    [["multiply", "add"], 0.3],
  ])("combines %j to %d", async (functions, expected) => {
    expect(await combined(...functions)).toBeCloseTo(expected, 6);
  });
});

it("ORs gates", async () => {
  const modules = { a: { type: "Clock" }, b: { type: "Clock", params: { bpm: 180 } }, both: { type: "Clock" } };
  const cables = ["a", "b"].map((id) => ({ from: `${id}.out`, to: "both.external" }));
  const [out] = await render({ modules, cables }, { taps: ["both.out"], seconds: 1.1 });
  expect(rises(out)).toEqual([0, 16000, 24000, 32000, 48000]);
});

it("makes two edges of two events close together", async () => {
  const feeds = { "clock.external": pulses(0.1, [0, 1000, 1010, 1042, 1056], 1) };
  const [out] = await render({ modules: { clock: { type: "Clock" } } }, { taps: ["clock.out"], feeds, seconds: 0.1 });
  expect(rises(out)).toEqual([0, 1000, 1010, 1042, 1057]);
  expect(out.subarray(0, 100).filter(Boolean)).toHaveLength(32);
});

it("delays no signal, whatever the order of the modules", async () => {
  const input = noise(0.1);
  const cables = [
    { from: "b.out", to: "c.in" },
    { from: "a.out", to: "b.in" },
  ];
  const [out] = await render(
    { modules: { c: gain(), b: gain(), a: gain() }, cables },
    { taps: ["c.out"], feeds: { "a.in": input }, seconds: 0.1 },
  );
  expect(gap(out, input)).toBe(0);
});

it.each([
  ["a", "b"],
  ["b", "a"],
])("a feedback cable is 32 samples late with %s listed before %s", async (...ids) => {
  const modules = Object.fromEntries(ids.map((id) => [id, gain()]));
  const take = { taps: ["b.out"], feeds: { "a.in": pulses(0.01, [5], 1) }, seconds: 0.002 };
  const [forward] = await render({ modules, cables: [{ from: "a.out", to: "b.in", feedback: true }] }, take);
  expect(rises(forward)).toEqual([37]);

  const cables = [
    { from: "a.out", to: "b.in" },
    { from: "b.out", to: "a.in", feedback: true, attenuation: 0.5 },
  ];
  const [loop] = await render({ modules, cables }, take);
  expect([...loop.entries()].filter(([, x]) => x)).toEqual([
    [5, 1],
    [37, 0.5],
    [69, 0.25],
  ]);
});

it("keeps a loop with gain bounded, and lets one without die to exact silence", async () => {
  const loop = (amount: number) => ({
    modules: { a: gain({ gain: amount }) },
    cables: [{ from: "a.out", to: "a.in", feedback: true }],
  });
  const take = { taps: ["a.out"], feeds: { "a.in": noise(0.01) } };
  expect(peak((await render(loop(4), take))[0])).toBeLessThan(100);
  expect(peak((await render(loop(0.9), take))[0].subarray(24000))).toBe(0);
});

it("converts a note into hertz, even through a sample and hold", async () => {
  const modules = {
    quantizer: { type: "Quantizer", params: { in: 57, scale: "chromatic" } },
    clock: { type: "Clock" },
    hold: { type: "SampleAndHold" },
    osc: { type: "SineOsc" },
  };
  const cables = [
    { from: "quantizer.out", to: "hold.in" },
    { from: "clock.out", to: "hold.trigger" },
    { from: "hold.out", to: "osc.frequency" },
  ];
  const [out] = await render({ modules, cables }, { taps: ["osc.out"] });
  expect(Math.abs(cents(strongest(out).hz, 220))).toBeLessThan(0.1);
});

it("moves a stepped parameter only well past the midpoint", async () => {
  const wobble = signal(0.5, (t) => (t < 0.25 ? 0.5 : 1) + 0.08 * Math.sin(300 * t));
  const [out] = await render(
    { modules: { q: { type: "Quantizer", params: { in: 60 } } } },
    { taps: ["q.out"], feeds: { "q.octave": wobble }, seconds: 0.5 },
  );
  expect([...new Set(out.subarray(0, 12000))]).toEqual([60]);
  expect([...new Set(out.subarray(12000))]).toEqual([72]);
});

describe("a non-finite value", () => {
  it("is stopped at the module that made it, which is reset and counted, and the sound is back at once", async () => {
    const modules = { osc: { type: "SineOsc" }, reverb: { type: "DattorroReverb" }, out: { type: "Output" } };
    const cables = [
      { from: "osc.out", to: "reverb.in_l", attenuation: 0.3 },
      { from: "reverb.out_l", to: "out.in_l" },
    ];
    const renderer = await start({ modules, cables }, { taps: ["osc.out", "reverb.out_l"] });
    const { engine } = renderer.instrument;
    pull(renderer, 0.1);
    const osc = engine.instances.get("osc");
    engine.dsp.writeCell(
      osc.pointer,
      osc.module.spec.state.findIndex(({ name }) => name === "phase"),
      Number.NaN,
    );
    const [tone, room] = pull(renderer, 0.1);
    expect(peak(tone.subarray(0, 32))).toBe(0);
    expect(peak(tone.subarray(32, 200))).toBeGreaterThan(0.99);
    expect(room.every(Number.isFinite) && peak(room.subarray(2400)) > 0.05).toBe(true);
    expect([engine.status().faults, engine.faultyModules()]).toEqual([1, ["osc"]]);
  });
});

describe("the master", () => {
  const play = (input: Float32Array, more = {}) =>
    render(
      { modules: { out: { type: "Output" } }, ...more },
      { feeds: { "out.in_l": input }, seconds: input.length / 48000 },
    );
  const tone = (level: number) => signal(1, (t) => level * Math.sin(2000 * Math.PI * t));

  it("copies left to right, and changes nothing below 0.5", async () => {
    const [left, right] = await play(tone(0.49));
    expect(gap(left, right)).toBe(0);
    expect(gap(left, tone(0.49))).toBeLessThan(0.004);
    expect(strongest(left, { from: 1500 }).amplitude).toBeLessThan(1e-4);
  });

  it("clips softly", async () => {
    const [left] = await play(tone(3));
    expect(peak(left)).toBeGreaterThan(0.95);
    expect(peak(left)).toBeLessThan(1);
    expect(steepest(left)).toBeLessThan(1.01 * steepest(tone(3)));
  });

  it("blocks DC", async () => {
    expect(peak((await play(constant(1, 0.4)))[0].subarray(24000))).toBeLessThan(1e-4);
  });

  it("has a level", async () => {
    expect(peak((await play(tone(0.4), { master_level: 0.25 }))[0])).toBeCloseTo(0.1, 2);
  });
});
