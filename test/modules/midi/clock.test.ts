import { describe, expect, it } from "vitest";
import { MidiOutput } from "../../../src/engine/midi-output.js";
import { midiAt } from "../../control/midi/support.js";
import { rises } from "../../support/measure.js";
import { pull, RATE, render, start } from "../../support/rack.js";
import { seeded } from "../../support/signals.js";

const [CLOCK, START, CONTINUE, STOP] = [0xf8, 0xfa, 0xfb, 0xfc];
/** Ticks are played 2 ms after they come. */
const MARGIN = 96;
const ticks = (from: number, count: number, period = 1000) =>
  Array.from({ length: count }, (_, i) => midiAt(from + i * period, CLOCK));

async function follow(score: object[], division: string, seconds: number) {
  const preset = { modules: { m: { type: "MidiClockIn", params: { division } } } };
  const [clock, reset, run, bpm] = await render(preset, {
    score,
    seconds,
    taps: ["m.clock", "m.reset", "m.run", "m.bpm"],
  });
  return { pulses: rises(clock), resets: rises(reset), run, bpm };
}

describe("MidiClockIn", () => {
  it("counts from Start, rests at Stop, and continues from a song position", async () => {
    const transport = [midiAt(0, STOP), midiAt(4500, START), midiAt(40500, STOP), midiAt(50500, 0xf2, 7, 0, CONTINUE)];
    const { pulses, resets, run, bpm } = await follow([...transport, ...ticks(0, 80)], "quarter", 1.6);
    expect(pulses).toEqual([5000, 29000, 57000].map((sample) => sample + MARGIN));
    expect(resets).toEqual([5000 + MARGIN]);
    expect([run[2000], run[6000], run[45000], run[52000]]).toEqual([0, 1, 0, 1]);
    expect(bpm.at(-1)).toBeCloseTo(120, 3);
  });

  it("takes out two thirds of a millisecond's jitter", async () => {
    const random = seeded(1);
    const jitter = Array.from({ length: 400 }, () => Math.round(96 * (random() - 0.5)));
    const { pulses } = await follow(
      jitter.map((by, i) => midiAt(1000 * (i + 1) + by, CLOCK)),
      "tick",
      8.5,
    );
    const settled = (errors: number[]) => Math.hypot(...errors.slice(48));
    expect(pulses).toHaveLength(400);
    expect(settled(pulses.map((sample, i) => sample - 1000 * (i + 1) - MARGIN))).toBeLessThan(settled(jitter) / 3);
  });

  it("loses no tick, and stays within 4 ms, through a change of tempo and a bunch", async () => {
    const score = [...ticks(0, 60), ...ticks(60000, 60, 600), ...ticks(98000, 5, 0), ...ticks(99000, 30, 600)];
    const { pulses, bpm } = await follow(score, "tick", 2.5);
    expect(pulses).toHaveLength(score.length);
    for (const [i, { at }] of score.entries())
      expect(Math.abs(pulses[i] - at * RATE - MARGIN)).toBeLessThanOrEqual(MARGIN + 1);
    expect(bpm.at(-1)).toBeCloseTo(200, 0);
  });
});

describe("MidiClockOut", () => {
  const leader = {
    modules: { clock: { type: "Clock", params: { bpm: 100 } }, m: { type: "MidiClockOut", params: { bpm: 100 } } },
    cables: [{ from: "clock.out", to: "m.clock" }],
  };
  async function lead(preset: object, seconds: number, score: object[] = [], taps?: string[]) {
    const renderer = await start(preset, { score, taps });
    const [beats] = pull(renderer, seconds);
    const sent = new MidiOutput(renderer.instrument.engine.sentMidi).takeAll();
    const framesOf = (status: number) => sent.filter(({ message }) => message[0] === status).map(({ frame }) => frame);
    return { sent, framesOf, beats: rises(beats) };
  }

  it("sends Start and then even ticks, with or without a cable", async () => {
    for (const preset of [leader, { modules: leader.modules }]) {
      const { sent, framesOf } = await lead(preset, 2);
      expect(sent[0]).toEqual({ message: [START], frame: 0 });
      expect(framesOf(CLOCK)).toEqual(Array.from({ length: 80 }, (_, i) => 1200 * i));
    }
  });

  it("stops at once, starts again on a beat, and stops when it is removed", async () => {
    const transport = (at: number, value: string) => ({ at, do: "set", to: "m.transport", value });
    const { framesOf } = await lead(leader, 2, [
      transport(0.3, "stop"),
      transport(0.7, "play"),
      { at: 1.5, do: "remove", id: "m" },
    ]);
    expect(framesOf(START)).toEqual([0, 1.2 * RATE]);
    expect(framesOf(STOP).map((frame) => (frame / RATE).toFixed(1))).toEqual(["0.3", "1.5"]);
  });

  it("keeps a second box on the beat through changes of tempo", async () => {
    const tempo = (at: number, value: number) => ({ at, do: "set", to: "clock.bpm", value });
    const { sent, beats } = await lead(leader, 8, [tempo(2, 110), tempo(5, 90)], ["clock.out"]);
    const { pulses } = await follow(
      sent.map(({ message, frame }) => midiAt(frame, ...message)),
      "quarter",
      8,
    );
    expect(pulses).toHaveLength(beats.length);
    for (const [i, beat] of beats.entries()) expect(Math.abs(pulses[i] - beat)).toBeLessThan(0.005 * RATE);
  });
});
