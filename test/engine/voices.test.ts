import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { writePreset } from "../../src/rack/preset.js";
import { gap, noteToHz, peak, rises, slice, steepest, strongest } from "../support/measure.js";
import { patchOf, pull, start } from "../support/rack.js";

const organ = (group = {}, envelope = {}) => ({
  modules: {
    keys: { type: "MidiIn" },
    osc: { type: "SineOsc" },
    env: { type: "StagesEnvelope", params: { attack: 0.01, decay: 1, sustain: 1, shape: 0, response: 0, ...envelope } },
    amp: { type: "VCA" },
    out: { type: "Output" },
  },
  cables: [
    { from: "keys.pitch", to: "osc.frequency" },
    { from: "keys.gate", to: "env.gate" },
    { from: "osc.out", to: "amp.in" },
    { from: "env.out", to: "amp.cv" },
    { from: "amp.out", to: "out.in_l", attenuation: 0.1 },
  ],
  voices: { organ: { modules: ["keys", "osc", "env", "amp"], count: 3, ...group } },
});

const on = (note: number, velocity = 100, channel = 0) => [0x90 + channel, note, velocity];
const off = (note: number, channel = 0) => [0x80 + channel, note, 0];
const pedal = (value: number) => [0xb0, 64, value];

async function keyboard(preset: object, taps = ["amp.out"]) {
  const renderer = await start(preset, { taps });
  const { instrument } = renderer;
  /** Sends the messages at once, and returns the seconds that follow. */
  const play = (seconds: number, ...messages: number[][]) => {
    for (const bytes of messages) instrument.engine.midi.send(bytes, instrument.engine.jacks.timebase.frame);
    return pull(renderer, seconds);
  };
  return { instrument, play };
}

/** Which of the notes from 48 to 96 sound in the last 0.15 s. */
function sounding([samples]: Float32Array[]) {
  const end = samples.subarray(-7200);
  const notes = Array.from({ length: 49 }, (_, i) => 48 + i);
  return notes.filter((note) => {
    const { hz, amplitude } = strongest(end, { from: noteToHz(note - 0.5), to: noteToHz(note + 0.5) });
    return amplitude > 0.05 && Math.abs(hz - noteToHz(note)) < 1;
  });
}

describe("a polyphonic group", () => {
  it("is silent without notes, and sums a chord from any channels", async () => {
    const { play } = await keyboard(organ());
    expect(peak(play(0.2)[0])).toBe(0);
    expect(sounding(play(0.2, on(60), on(67, 100, 5), on(76, 100, 15)))).toEqual([60, 67, 76]);
  });

  it("takes a free voice, then the oldest released, then the oldest held", async () => {
    const { play } = await keyboard(organ({ count: 4 }, { decay: 10 }));
    for (const note of [60, 64, 67]) play(0.02, on(note));
    expect(sounding(play(0.2, off(67), off(64), on(72)))).toEqual([60, 64, 67, 72]);
    expect(sounding(play(0.2, on(76)))).toEqual([60, 67, 72, 76]);
    expect(sounding(play(0.2, on(79)))).toEqual([60, 72, 76, 79]);
    expect(sounding(play(0.2, on(84)))).toEqual([72, 76, 79, 84]);
  });

  it("steals without a click", async () => {
    const { play } = await keyboard(organ({ count: 1 }));
    const both = Float32Array.of(...play(0.102, on(45))[0], ...play(0.1, on(43))[0]);
    expect(steepest(both)).toBeLessThan((1.4 * 2 * Math.PI * 110) / 48000);
  });

  it("holds notes under the sustain pedal", async () => {
    const { play } = await keyboard(organ({}, { decay: 0.01 }));
    play(0.02, on(60), on(64), pedal(127));
    expect(sounding(play(0.2, off(60)))).toEqual([60, 64]);
    expect(sounding(play(0.3, pedal(0)))).toEqual([64]);
  });

  it("tells the same pitch on two channels apart, and listens to its own channel only", async () => {
    const { instrument, play } = await keyboard(organ({}, { decay: 0.01 }));
    play(0.02, on(60, 100, 0), on(60, 100, 1));
    expect(sounding(play(0.3, off(60, 0)))).toEqual([60]);
    instrument.execute({ do: "group", name: "organ", channel: 3 });
    expect(sounding(play(0.3, off(60, 1), on(64, 100, 0), on(67, 100, 2)))).toEqual([67]);
  });

  it("plays a note that begins and ends within one block", async () => {
    const { play } = await keyboard(organ(), ["keys.trigger", "keys.gate"]);
    expect(play(0.02, on(60), off(60)).map(rises)).toEqual([[0], [0]]);
  });

  it("starts a note on its sample, pitch and gate together", async () => {
    const { instrument, play } = await keyboard(organ({ mode: "mono" }), ["keys.gate", "keys.pitch"]);
    instrument.engine.midi.send(on(72), 1001);
    const [gate, pitch] = play(0.1);
    expect([rises(gate), pitch[1000], pitch[1001]]).toEqual([[1001], 60, 72]);
  });

  it("routes within each voice", async () => {
    const preset = { ...organ(), routings: [{ from: "keys.velocity", to: "amp.cv", mode: "scale" }] };
    const [chord] = (await keyboard(preset)).play(0.4, on(57, 127), on(81, 32));
    const level = (hz: number) => strongest(slice(chord, 0.1), { from: hz - 20, to: hz + 20 }).amplitude;
    expect([level(220), level(880)]).toEqual([expect.closeTo(1, 1), expect.closeTo(0.25, 1)]);
  });

  it("keeps its notes through an edit, and leaves none behind after a load", async () => {
    const { instrument, play } = await keyboard(organ({}, { decay: 0.01 }));
    play(0.1, on(60), on(67));
    instrument.execute({ do: "add", id: "extra", type: "LFO" });
    instrument.execute({ do: "group", name: "organ", modules: ["keys", "osc", "env", "amp", "extra"] });
    expect(sounding(play(0.2))).toEqual([60, 67]);
    instrument.load({ patch: patchOf(organ({}, { decay: 0.01 })) });
    play(0.01, on(72));
    expect(peak(slice(play(0.5, off(60), off(67), off(72))[0], 0.4))).toBe(0);
  });

  it("falls silent at once on All Sound Off", async () => {
    const { instrument, play } = await keyboard(organ({}, { decay: 10 }));
    play(0.1, on(60), on(64), pedal(127));
    expect(peak(slice(play(0.1, [0xb0, 120, 0])[0], 0.01))).toBe(0);
    expect(instrument.status().voices).toBe(0);
  });

  it("ends any stream of notes with every voice free", async () => {
    const event = fc.record({
      note: fc.integer({ min: 60, max: 66 }),
      channel: fc.nat(1),
      kind: fc.nat(6),
      blocks: fc.nat(8),
    });
    const property = fc.asyncProperty(
      fc.array(event, { minLength: 20, maxLength: 120 }),
      fc.integer({ min: 1, max: 8 }),
      async (events, count) => {
        const { instrument, play } = await keyboard(organ({ count }, { decay: 0.05 }));
        for (const { note, channel, kind, blocks } of events) {
          play(
            blocks / 1500,
            kind < 4 ? on(note, 40 * kind, channel) : kind < 6 ? off(note, channel) : pedal(127 * (note % 2)),
          );
        }
        play(0.6, pedal(0), ...events.map(({ note, channel }) => off(note, channel)));
        expect(instrument.status().voices).toBe(0);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 40 });
  });
});

describe("one voice", () => {
  const taps = ["keys.pitch", "keys.gate"];
  const phrase = async (group: object) => {
    const { play } = await keyboard(organ(group), taps);
    const takes = [
      play(0.2, on(60)),
      play(0.2, on(72)),
      play(0.2, off(72)),
      play(0.2, off(60), on(48)),
      play(0.2, off(48)),
    ];
    const joined = (c: number) => Float32Array.from(takes.flatMap((take) => [...take[c]]));
    const pitch = joined(0);
    return {
      at: (...times: number[]) => times.map((t) => Math.round(pitch[Math.round(48000 * t)])),
      strikes: rises(joined(1)).length,
      end: joined(1).at(-1),
    };
  };

  it("in mono strikes every note, glides to each, and returns to a key that is still down", async () => {
    const { at, strikes, end } = await phrase({ mode: "mono", glide: 0.1 });
    expect(at(0.01, 0.25, 0.35, 0.55, 0.65, 0.9)).toEqual([60, 66, 72, 60, 54, 48]);
    expect([strikes, end]).toEqual([4, 0]);
  });

  it("in legato ties and glides between overlapping notes only", async () => {
    const { at, strikes } = await phrase({ mode: "legato", glide: 0.1 });
    expect(at(0.25, 0.55, 0.65)).toEqual([66, 60, 48]);
    expect(strikes).toBe(2);
  });

  it("is what a MidiIn outside any group plays, with bend and aftertouch", async () => {
    const { play } = await keyboard({ modules: { keys: { type: "MidiIn" } } }, ["keys.pitch", "keys.aftertouch"]);
    expect(play(0.2, on(64), [0xe0, 127, 127], [0xa0, 64, 127]).map((samples) => samples.at(-1))).toEqual([66, 1]);
  });
});

it("groups are saved, and wrong ones refused", () => {
  expect(writePreset(patchOf(organ({ glide: 0.1 }))).voices).toEqual(organ({ glide: 0.1 }).voices);
  expect(() => patchOf(organ({ count: 65 }))).toThrow("from 1 to 64");
  expect(() => patchOf(organ({ modules: ["keys", "out"] }))).toThrow("cannot be in a voice group");
  expect(() => patchOf({ ...organ(), voices: { a: { modules: ["osc"] }, b: { modules: ["osc"] } } })).toThrow(
    "already in",
  );
});

it("a note that has been held for a while still follows every control and edit", async () => {
  const preset = organ();
  preset.modules.filter = { type: "RipplesSvf", params: { base_cutoff: 5000 } };
  preset.cables.push({ from: "amp.out", to: "filter.in" });
  const { instrument, play } = await keyboard(preset, ["filter.out"]);
  const after = (command: object, ...messages: number[][]) => {
    instrument.execute(command);
    return play(0.4, ...messages);
  };
  play(0.2, on(60));
  expect(sounding(after({ do: "set", to: "osc.frequency", value: 1000 }))).toEqual([60]);
  expect(sounding(play(0.4, [0xe0, 127, 127]))).toEqual([62]);
  expect(sounding(after({ do: "set", to: "keys.bend_range", value: 12 }))).toEqual([72]);
  expect(sounding(after({ do: "connect", from: "keys.pitch", to: "osc.frequency", attenuation: 0.5 }))).toEqual([60]);
  expect(sounding(after({ do: "set", to: "filter.base_cutoff", value: 20 }))).toEqual([]);
});

it("plays the same samples by its short cuts as while an edit makes it take none", async () => {
  const preset = organ({ count: 20 }, { attack: 0.3, decay: 0.05, sustain: 0.5, shape: -0.3 });
  Object.assign(preset.modules, {
    saw: { type: "SawPulseOsc" },
    filter: { type: "RipplesSvf", params: { base_resonance: 0.6 } },
    aside: { type: "SineOsc" },
    unheard: { type: "Gain" },
  });
  preset.voices.organ.modules.push("saw", "filter");
  preset.cables.push(
    { from: "keys.pitch", to: "saw.pitch" },
    { from: "saw.saw", to: "filter.in" },
    { from: "filter.out", to: "amp.in" },
  );
  const note = fc.integer({ min: 40, max: 70 });
  const move = fc.oneof(
    fc.array(
      note.map((n) => on(n)),
      { maxLength: 12 },
    ),
    fc.array(
      note.map((n) => off(n)),
      { maxLength: 12 },
    ),
    fc.integer({ min: 0, max: 127 }).map((value) => [[0xe0, 0, value]]),
    fc.record({
      do: fc.constant("set"),
      to: fc.constantFrom("env.sustain", "filter.mode"),
      value: fc.constantFrom(0, 0.7),
    }),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(move, { minLength: 15, maxLength: 25 }), async (moves) => {
      const [settled, edited] = await Promise.all([keyboard(preset), keyboard(preset)]);
      let edits = 0;
      for (const move of [[on(60)], ...moves]) {
        if (!Array.isArray(move)) for (const { instrument } of [settled, edited]) instrument.execute(move);
        for (let turn = 0; turn < 4; turn++) {
          const messages = Array.isArray(move) && turn === 0 ? move : [];
          edited.instrument.execute({ do: "connect", from: "aside.out", to: "unheard.in", attenuation: 1 / ++edits });
          const [expected] = edited.play(0.02, ...messages);
          expect(gap(settled.play(0.02, ...messages)[0], expected)).toBe(0);
        }
      }
    }),
    { numRuns: 8, seed: 9 },
  );
});
