import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { writeMidi } from "midi-file";
import { describe, expect, it } from "vitest";
import { DEFAULT_SETTINGS } from "../../../src/control/files/settings.js";
import { readSong } from "../../../src/control/midi/song.js";
import { Renderer } from "../../../src/control/render.js";
import { WavReader } from "../../../src/engine/wav/reader.js";
import { UserError } from "../../../src/rack/problems.js";
import { golem } from "../../support/cli.js";
import { rises } from "../../support/measure.js";
import { patchOf, RATE, scratchFolder } from "../../support/rack.js";
import { falls, KEYS } from "./support.js";

const on = (deltaTime: number, noteNumber = 60, channel = 0) => ({
  deltaTime,
  type: "noteOn",
  channel,
  noteNumber,
  velocity: 99,
});
const off = (deltaTime: number, noteNumber = 60, channel = 0) => ({
  ...on(deltaTime, noteNumber, channel),
  type: "noteOff",
});
const tempo = (deltaTime: number, microsecondsPerBeat: number) => ({
  deltaTime,
  type: "setTempo",
  microsecondsPerBeat,
});
const bytesOf = (tracks: object[][], header = {}) =>
  Buffer.from(writeMidi({ header: { format: 1, ticksPerBeat: 480, ...header }, tracks }, { running: true }));

function fileOf(bytes: Uint8Array) {
  const file = path.join(scratchFolder(), "song.mid");
  fs.writeFileSync(file, bytes);
  return file;
}

const PROGRAM = { deltaTime: 0, type: "programChange", channel: 0, programNumber: 0 };
const TWO_TEMPOS = [
  [tempo(0, 500_000), tempo(480, 250_000)],
  [PROGRAM, on(1), off(100), on(860), off(7)],
];

describe("a MIDI file", () => {
  it("is rendered to the sample through a change of tempo, with its tail, on the preset that was asked for", () => {
    const file = fileOf(bytesOf(TWO_TEMPOS));
    const folder = path.dirname(file);
    fs.writeFileSync(path.join(folder, "keys.json"), JSON.stringify(KEYS));
    const run = golem(["render", "keys.json", "--midi", file, "--tap", "keys.gate", "-o", "out.wav"], folder);
    expect([run.status, run.stderr]).toEqual([0, ""]);
    const reader = new WavReader(path.join(folder, "out.wav"));
    const gate = new Float32Array(reader.frames);
    reader.read(gate);
    expect([rises(gate), falls(gate), reader.frames]).toEqual([[50, 36025], [5050, 36200], 36200 + 4 * RATE]);
  });

  it("may be of type 0, count in frames of film, or be wrapped, and leaves no note on at its end", () => {
    const track = [on(25), { deltaTime: 975, type: "endOfTrack" }];
    const bytes = bytesOf([track], { format: 0, ticksPerBeat: undefined, framesPerSecond: 25, ticksPerFrame: 40 });
    expect(readSong(fileOf(Buffer.concat([Buffer.from("RIFF....RMIDdata...."), bytes]))).events).toEqual([
      { at: 0.025, message: [0x90, 60, 99] },
      { at: 1, message: [0x80, 60, 0] },
    ]);
  });

  it("is refused beyond its size limit, even if it has no end", () => {
    expect(() => readSong(fileOf(Buffer.alloc(2 ** 20 + 1)))).toThrow(/limit of 1 MB.*limits.midi_megabytes/);
    expect(() => readSong("/dev/zero")).toThrow("limit of 1 MB");
  });

  it("loses nothing when it is dense, and ends each key of a chord on its own sample", async () => {
    const notes = Array.from({ length: 64 }, (_, n) => 30 + n);
    const wheel = Array.from({ length: 20000 }, (_, i) => ({
      deltaTime: 0,
      type: "controller",
      channel: 1,
      controllerType: 1,
      value: i % 128,
    }));
    const track = [...wheel, ...notes.map((note) => on(0, note)), ...notes.map((note, n) => off(n ? 1 : 9600, note))];
    const preset = {
      modules: { ...KEYS.modules, count: { type: "Attenuverter" } },
      cables: [{ from: "keys.gate", to: "count.in" }],
      voices: { all: { modules: ["keys", "count"], count: 64 } },
    };
    const song = readSong(fileOf(bytesOf([track], { ticksPerBeat: RATE / 2 })));
    const job = { preset: { patch: patchOf(preset) }, home: "/nonexistent", settings: DEFAULT_SETTINGS };
    const [count] = (await Renderer.create({ ...job, song, taps: ["count.out"] })).take(0.25);
    expect([...count.subarray(9599, 9664)]).toEqual(Array.from({ length: 65 }, (_, n) => 64 - n));
  });

  it.each([
    [Buffer.from("{}"), /song.mid: This is not a MIDI file/],
    [bytesOf(TWO_TEMPOS, { format: 2 }), /of type 2. Export it as type 0 or 1/],
    [bytesOf(TWO_TEMPOS).subarray(0, -3), /damaged. It is cut short/],
    [bytesOf([[tempo(5, 0)]]), /Track 1 has an impossible setTempo at tick 5/],
  ])("is refused with its cause (%#)", (bytes, cause) => {
    expect(() => readSong(fileOf(bytes))).toThrow(cause);
  });

  it("is read or refused, whatever the damage", () => {
    const whole = bytesOf(TWO_TEMPOS);
    const file = fileOf(whole);
    const runs = fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.constant([0, 0xf0, 0xff, 0xff, 0xff, 0xff, 0x79]));
    const property = fc.property(fc.nat(whole.length - 7), runs, (at, damage) => {
      const bytes = Buffer.from(whole);
      bytes.set(damage, at);
      fs.writeFileSync(file, bytes);
      try {
        return readSong(file).events.every(({ at }) => at >= 0 && Number.isFinite(at));
      } catch (error) {
        return error instanceof UserError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
