import { describe, expect, it } from "vitest";
import { bench, JACKS_RACK } from "../../support/box.js";
import { gap, peak, rises, slice, steepest } from "../../support/measure.js";
import { RATE, render, start } from "../../support/rack.js";

/** Times that fall everywhere within a scan and within a block. */
const TIMES = Array.from({ length: 60 }, (_, n) => 0.02 + n * 0.010137);
const cabled = (...cables: string[][]) => ({ ...JACKS_RACK, cables: cables.map(([from, to]) => ({ from, to })) });

describe("a gate input", () => {
  it.each([44100, 48000, 96000])("places every 0.1 ms pulse to the sample, under 3 ms late, at %d Hz", async (rate) => {
    const score = TIMES.map((at) => ({ at, do: "gate", index: 2, ms: 0.1 }));
    const [gate, other] = await render(JACKS_RACK, { rate, score, taps: ["hw.gate_2", "hw.gate_1"] });
    expect(rises(gate)).toEqual(TIMES.map((at) => Math.round((at + 0.0028) * rate)));
    expect(peak(other)).toBe(0);
  });

  it("is as exact with no gate delay", async () => {
    const score = [
      { at: 0, do: "settings", changes: { gate_delay_ms: 0 } },
      ...TIMES.map((at) => ({ at, do: "gate", index: 1, ms: 1 })),
    ];
    const [gate] = await render(JACKS_RACK, { score, taps: ["hw.gate_1"] });
    expect(rises(gate)).toEqual(TIMES.map((at) => Math.round((at + 0.0018) * RATE)));
  });

  it("keeps apart pulses that are within one scan, shorter than a sample, or back to back", async () => {
    const pulses = [
      [0.1, 0.1],
      [0.1003, 0.1],
      [0.2, 0.001],
      [0.3, 100],
      [0.4, 100],
    ];
    const score = pulses.map(([at, ms]) => ({ at, do: "gate", index: 1, ms }));
    expect(rises((await render(JACKS_RACK, { score, taps: ["hw.gate_1"] }))[0])).toHaveLength(5);
  });

  it("can be held, and clocked without drift", async () => {
    const score = [
      { at: 0.1, do: "gate", index: 1, high: true },
      { at: 0.6, do: "gate", index: 1, high: false },
      { at: 0.1, do: "gate", index: 2, bpm: 1250 },
    ];
    const [held, clock] = await render(JACKS_RACK, { score, taps: ["hw.gate_1", "hw.gate_2"] });
    expect(held.reduce((sum, x) => sum + x)).toBe(RATE / 2);
    expect(rises(clock)).toEqual(Array.from({ length: 19 }, (_, n) => rises(held)[0] + 2304 * n));
  });
});

describe("a CV input", () => {
  it("has each new note before the gate that was sent with it, noise or not", async () => {
    const notes = TIMES.map((_, n) => [60, 61, 24, 108, 107][n % 5]);
    const score = TIMES.flatMap((at, n) => [
      { at, do: "cv", index: 1, volts: (notes[n] - 60) / 12 },
      { at, do: "gate", index: 1, ms: 1 },
    ]);
    score.push({ at: 0, do: "flaws", noise_steps: 3 });
    const [pitch, cv, gate] = await render(JACKS_RACK, { score, taps: ["hw.pitch_1", "hw.cv_1", "hw.gate_1"] });
    for (const [n, at] of rises(gate).entries()) {
      expect(Math.abs(pitch[at] - notes[n])).toBeLessThan(0.11);
      expect(Math.abs(60 + 60 * cv[at] - notes[n])).toBeLessThan(0.2);
    }
    expect(rises(gate)).toHaveLength(TIMES.length);
  });

  it("brings ±9 cents of noise down to about one", async () => {
    const { send, run } = await bench({ taps: ["hw.pitch_1"] });
    send({ do: "flaws", noise_steps: 3 });
    const errors = slice(run(2)[0], 0.1).map((note) => 100 * (note - 60));
    expect(Math.sqrt(errors.reduce((sum, x) => sum + x * x, 0) / errors.length)).toBeLessThan(1.3);
  });

  it("follows a fast LFO in a line, not in steps", async () => {
    const { send, run } = await bench({ taps: ["hw.cv_3"] });
    send({ do: "cv", index: 3, volts: 0, lfo_volts: 4, lfo_hz: 20 });
    const cv = slice(run(0.5)[0], 0.1);
    expect(peak(cv)).toBeCloseTo(0.8, 1);
    expect(steepest(cv)).toBeLessThan(2 * ((0.8 * 2 * Math.PI * 20) / RATE));
  });

  it("works on an ADS1115, which holds up neither gates nor the screen", async () => {
    const cv_in = [0, 1, 2, 3].map((channel) => ({ chip: "slow", channel, inverted: true }));
    const { send, run, box, sim } = await bench({
      board: { chips: { slow: { type: "ADS1115" } }, cv_in },
      taps: ["hw.gate_1"],
    });
    for (const index of [1, 2, 3, 4]) send({ do: "cv", index, volts: index - 2.5 });
    send({ do: "gate", index: 1 });
    expect(rises(run(0.1)[0])).toEqual([134]);
    expect(box.readings().cv_in.map((volts) => Number(volts.toFixed(3)))).toEqual([-1.5, -0.5, 0.5, 1.5]);
    expect(sim.screen.on).toBe(true);
  });
});

describe("the outputs", () => {
  it("pass on every trigger, and pitch at 1 V an octave", async () => {
    const modules = {
      clock: { type: "Clock", params: { bpm: 300 } },
      jacks: { type: "HardwareOut", params: { pitch_1: 72, cv_2: -0.5 } },
    };
    const { run, sim } = await bench({ preset: { modules, cables: [{ from: "clock.out", to: "jacks.gate_2" }] } });
    run(0.9);
    expect(sim.leds).toEqual([
      { lit: false, pulses: 0 },
      { lit: false, pulses: 5 },
    ]);
    expect(sim.cvOut.map((volts) => Number(volts.toFixed(2)))).toEqual([1, -2.5, 0, 0]);
  });

  it("come back as they were after the DAC has been unplugged, which is said once", async () => {
    const { run, sim, send, notices } = await bench();
    run(0.1);
    send({ do: "plug", chip: "dac", plugged: false });
    send({ do: "set", to: "jacks.cv_1", value: 0.5 });
    run(2);
    send({ do: "plug", chip: "dac", plugged: true });
    run(0.6);
    expect(sim.cvOut[0]).toBeCloseTo(2.5, 2);
    expect(notices).toEqual([expect.stringMatching(/MCP4728.*0x60/), expect.stringMatching(/is answering/)]);
  });

  it("need no DAC where it is optional", async () => {
    const { run, send, box, notices } = await bench();
    send({ do: "plug", chip: "dac", plugged: false });
    run(1);
    expect([notices, box.readings().missing]).toEqual([[], ["dac"]]);
  });
});

describe("a jack that the board lacks", () => {
  it("reads zero, with one warning", async () => {
    const { send, run, notices } = await bench({ taps: ["hw.cv_5"] });
    send({ do: "connect", from: "hw.cv_5", to: "jacks.cv_1" });
    send({ do: "connect", from: "hw.gate_4", to: "jacks.gate_1" });
    expect(peak(run(0.1)[0])).toBe(0);
    expect(notices).toEqual(['"hw.cv_5" reads zero: the board "test" has no CV input 5.']);
    expect(() => send({ do: "cv", index: 5, volts: 1 })).toThrow("has no CV input 5. It has 4.");
  });

  it("is warned of in a render that never starts the box", async () => {
    const { instrument } = await start(cabled(["hw.gate_1", "jacks.gate_3"]), { taps: ["hw.pitch_8"] });
    expect(instrument.status().notices).toMatchObject([
      { message: expect.stringContaining("no CV input 8") },
      { message: expect.stringContaining("no gate output 3") },
    ]);
  });
});

it("renders the same samples every time, flaws and all", async () => {
  const score = [
    { at: 0, do: "flaws", noise_steps: 5 },
    { at: 0.1, do: "cv", index: 1, volts: 1, lfo_volts: 1 },
  ];
  const take = async () => (await render(JACKS_RACK, { seconds: 0.3, score, taps: ["hw.cv_1"] }))[0];
  const first = await take();
  expect([peak(first) > 0.2, gap(first, await take())]).toEqual([true, 0]);
});
