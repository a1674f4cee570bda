import fc from "fast-check";
import { writeMidi } from "midi-file";
import { toBuffer } from "osc-min";
import { expect, it } from "vitest";
import { BindingsFile } from "../../src/control/midi/bindings-file.js";
import { MidiParser } from "../../src/control/midi/messages.js";
import { readSong } from "../../src/control/midi/song.js";
import { OscReceiver } from "../../src/control/osc/receiver.js";
import { scratchFolder, start } from "../support/rack.js";
import { PRESET } from "./examples.js";
import { accepts, fuzzFile, runsOf, SLIP } from "./fuzz.js";
import { spoiledBytes, spoiledJson } from "./spoil.js";

const isWhole = ([status, ...data]: readonly number[]) =>
  status >= 0x80 && data.every((byte) => byte >= 0 && byte < 0x80);

it("finds the same whole messages in any MIDI bytes, wherever they are cut, and plays them", async () => {
  const renderer = await start(PRESET, { folder: scratchFolder() });
  const play = (bytes: Uint8Array, cut: number) => {
    const parser = new MidiParser();
    const messages = [...parser.read(bytes.subarray(0, cut)), ...parser.read(bytes.subarray(cut))];
    expect(messages).toEqual(new MidiParser().read(bytes));
    expect(messages.every(isWhole)).toBe(true);
    expect(accepts(() => renderer.instrument.execute({ do: "midi", bytes: [...bytes] }))).toBe(true);
    expect(renderer.next(64)[0].every(Number.isFinite)).toBe(true);
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 60, size: "max" }), fc.nat(60), play), runsOf(300));
  expect(renderer.instrument.status().faults).toBe(0);
});

it("reads whole messages in order of time from a MIDI file, or refuses it", () => {
  const track = [
    { deltaTime: 0, type: "setTempo", microsecondsPerBeat: 400_000 },
    { deltaTime: 0, type: "trackName", text: "Tune" },
    { deltaTime: 10, type: "noteOn", channel: 1, noteNumber: 60, velocity: 99 },
    { deltaTime: 200, type: "pitchBend", channel: 1, value: -100 },
    { deltaTime: 5, type: "sysEx", data: [1, 2, 0xf7] },
    { deltaTime: 480, type: "noteOff", channel: 1, noteNumber: 60, velocity: 0 },
    { deltaTime: 0, type: "endOfTrack" },
  ];
  const files = [
    { header: { format: 1, ticksPerBeat: 480 }, tracks: [track, track] },
    { header: { format: 0, framesPerSecond: 25, ticksPerFrame: 40 }, tracks: [track] },
  ].map((song) => Uint8Array.from(writeMidi(song)));
  fuzzFile("song.mid", spoiledBytes(files), (file) => {
    const { events, seconds } = readSong(file);
    expect(Number.isFinite(seconds)).toBe(true);
    expect(events.every(({ at, message }, n) => at >= (events[n - 1]?.at ?? 0) && isWhole(message))).toBe(true);
  });
});

it("reads the controllers' bindings or refuses them", () => {
  const bindings = {
    format: 1,
    bindings: [{ channel: 1, cc: 74, to: "osc.timbre", min: 0.1, max: "90 %", curve: 0.5 }],
  };
  fuzzFile("midi-bindings.json", spoiledJson([bindings]), (_, home) => new BindingsFile(home).read());
});

it("obeys, refuses or drops any OSC packet, and counts it", async () => {
  const renderer = await start(PRESET, { folder: scratchFolder() });
  // A second passes between packets, so that none is dropped as part of a flood.
  let nowMs = 0;
  const receiver = new OscReceiver(renderer.instrument, () => (nowMs += 1000));
  const messages = [
    { address: "/param/osc/timbre", args: [0.5] },
    { address: "/param/osc/engine", args: ["string"] },
    { address: "/knob/lfo/frequency", args: [{ type: "double", value: 0.25 }] },
    { address: "/value/osc/pitch", args: [] },
    { address: "/level", args: [true] },
    { address: "/preset", args: [Buffer.from("blob")] },
  ];
  const bundle = (elements: object[]) => ({ timetag: [0, 1], elements });
  const packets = [...messages, bundle([messages[0], bundle([messages[3]])])].map((packet) => {
    const { buffer, byteOffset, byteLength } = toBuffer(packet);
    return new Uint8Array(buffer, byteOffset, byteLength);
  });
  const receive = (packet: Buffer) => {
    expect(accepts(() => receiver.receive(packet, () => {}))).toBe(true);
    expect(receiver.counts.last_error ?? "").not.toMatch(SLIP);
    expect(renderer.next(32)[0].every(Number.isFinite)).toBe(true);
  };
  fc.assert(fc.property(spoiledBytes(packets), receive), runsOf(500));
  const { received, refused, malformed } = receiver.counts;
  expect(Math.min(received, refused, malformed)).toBeGreaterThan(0);
});
