import { describe, expect, it, onTestFinished } from "vitest";
import { Switchboard } from "../../../src/control/midi/devices/switchboard.js";
import { startMidi } from "../../../src/control/midi/start.js";
import { rises } from "../../support/measure.js";
import { pull, RATE, scratchFolder, start } from "../../support/rack.js";
import { eventually } from "../../support/running.js";
import { CHANNEL, fakeSystem } from "./fake-library.mjs";
import { KEYS } from "./support.js";

const PIANO = "Piano:Piano MIDI 1 20:0";
const DRUMS = "Drums:Drums MIDI 1 24:0";

/** A switchboard in this thread, on the clock of the render. */
async function studio(preset: object = KEYS, tap = "keys.gate", settings = {}) {
  const renderer = await start(preset, { taps: tap ? [tap] : [] });
  const { engine } = renderer.instrument;
  const system = fakeSystem();
  const reports = [];
  const board = new Switchboard(
    system.library,
    { toRack: engine.deviceMidi, fromRack: engine.sentMidi, timebase: engine.jacks.place.timebase, sampleRate: RATE },
    { settings: { ...renderer.instrument.settings.midi, ...settings }, latencyMs: 10, periodFrames: 32, sending: true },
    (report) => reports.push(report),
    () => BigInt(Math.round(renderer.instrument.seconds * 1e9)),
  );
  const plug = (...names: string[]) => {
    names.forEach(system.plug);
    board.scan();
  };
  const run = (seconds = 0.02) => {
    const [samples] = pull(renderer, seconds);
    board.sendDue();
    return samples;
  };
  return { system, board, reports, plug, run };
}

describe("MIDI devices", () => {
  it("are heard once plugged in, and a pulled cable ends its own notes only, pedal and all", async () => {
    const { system, board, plug, run } = await studio(KEYS, "keys.pitch");
    plug(PIANO, DRUMS);
    system.play(DRUMS, 0x91, 40, 100);
    system.play(PIANO, 0xb0, 64, 127, 0x90, 72, 100, 72, 0, 74, 100, 0xe0, 127, 127);
    expect(run(0.1).at(-1)).toBeCloseTo(76);
    system.pull(PIANO);
    board.scan();
    expect(run().at(-1)).toBe(40);
  });

  it("lose their notes when active sensing stops, and not merely for being quiet", async () => {
    const { system, board, plug, run } = await studio();
    const wait = () => Array.from({ length: 5 }, () => board.watch());
    plug(PIANO);
    system.play(PIANO, 0x90, 60, 100);
    wait();
    expect(run().at(-1)).toBe(1);
    system.play(PIANO, 0xfe);
    wait();
    expect(run().at(-1)).toBe(0);
  });

  it("never include our own ports, and a through port only in one direction and if asked", async () => {
    const { board, plug, reports } = await studio();
    plug(PIANO);
    board.scan();
    expect(reports.at(-1)).toEqual({ kind: "devices", inputs: [PIANO], outputs: [PIANO] });
    const asked = await studio(KEYS, "", { inputs: ["through", "rtmidi"], outputs: ["through", "piano"] });
    asked.plug(PIANO, DRUMS);
    expect(asked.reports.at(-1)).toMatchObject({ inputs: [expect.stringMatching(/^Midi Through/)], outputs: [PIANO] });
  });

  it("that cannot be opened are reported once, and do not stop the rest", async () => {
    const { system, board, plug, reports } = await studio();
    system.busy.add(PIANO);
    plug(PIANO, DRUMS);
    const said = reports.length;
    board.scan();
    expect(reports.slice(said - 2)).toMatchObject([{ kind: "refused", name: PIANO }, { inputs: [DRUMS] }]);
  });

  it("give one clock between them", async () => {
    const preset = { modules: { m: { type: "MidiClockIn", params: { division: "tick" } } } };
    const { system, plug, run } = await studio(preset, "m.clock");
    plug(PIANO, DRUMS);
    const pulses = [PIANO, DRUMS, PIANO, DRUMS].map((name) => {
      system.play(name, 0xf8);
      return rises(run()).length;
    });
    expect(pulses).toEqual([1, 0, 1, 0]);
  });

  it("are sent a note when its audio is heard, and its end when the instrument stops", async () => {
    const { system, board, plug, run } = await studio({ modules: { m: { type: "MidiOut", params: { gate: 1 } } } }, "");
    plug(PIANO);
    run(0.008);
    expect([system.sent[PIANO], board.sendDue()]).toEqual([undefined, expect.closeTo(2)]);
    run(0.002);
    expect(system.sent[PIANO]).toEqual([[0x90, 60, 102]]);
    board.close();
    expect(system.sent[PIANO].at(-1)).toEqual([0x80, 60, 0]);
    expect(system.opened.size).toBe(0);
  });

  it("join a song in the right place when plugged in late", async () => {
    const { system, board, plug, run } = await studio({ modules: { m: { type: "MidiClockOut" } } }, "");
    run(1.98);
    plug(DRUMS);
    run(0.04);
    board.close();
    expect(system.sent[DRUMS]).toEqual([[0xf8], [0xf2, 16, 0], [0xfb], [0xf8], [0xfc]]);
  });
});

describe("the MIDI thread", () => {
  async function live(library: string) {
    const renderer = await start(KEYS, { taps: ["keys.gate"], folder: scratchFolder() });
    const { instrument } = renderer;
    const notices = [];
    instrument.on("notice", (notice) => notices.push(notice));
    onTestFinished(startMidi(instrument, () => ({ latency_ms: 2, period_frames: 32 }), library));
    return { instrument, notices, gate: () => pull(renderer, 0.01)[0].at(-1) };
  }

  it("plays while the main thread is busy, passes controllers on, and sends a panic", async () => {
    const { instrument, gate } = await live(new URL("fake-library.mjs", import.meta.url).href);
    const channel = new BroadcastChannel(CHANNEL);
    onTestFinished(() => channel.close());
    const sent = [];
    channel.onmessage = ({ data }) => sent.push(data);
    await eventually(() => expect(instrument.status().midi.available).toBe(true));
    channel.postMessage(["plug", PIANO]);
    await eventually(() => expect(instrument.status().midi.inputs).toEqual([PIANO]));

    instrument.execute({ do: "learn", to: "keys.bend_range" });
    channel.postMessage(["play", PIANO, 0x90, 60, 100, 0xb0, 7, 100, 7, 127]);
    // The event loop gets no turn here.
    const pillow = new Int32Array(new SharedArrayBuffer(4));
    for (let tries = 0; tries < 3000 && gate() === 0; tries++) Atomics.wait(pillow, 0, 0, 10);
    expect(gate()).toBe(1);

    await eventually(() => expect(instrument.patch.modules.get("keys").params.bend_range).toBe(48));
    instrument.execute({ do: "panic" });
    await eventually(() => expect(sent).toContainEqual([PIANO, [0xbf, 123, 0]]));
  });

  it("is started again after a crash, which leaves no note on", async () => {
    const { instrument, notices, gate } = await live(new URL("fake-library.mjs", import.meta.url).href);
    const channel = new BroadcastChannel(CHANNEL);
    onTestFinished(() => channel.close());
    const playNote = async () => {
      await eventually(() => expect(instrument.status().midi.available).toBe(true));
      channel.postMessage(["plug", PIANO]);
      await eventually(() => expect(instrument.status().midi.inputs).toEqual([PIANO]));
      channel.postMessage(["play", PIANO, 0x90, 60, 100]);
      await eventually(() => expect(gate()).toBe(1));
    };
    await playNote();
    channel.postMessage(["crash"]);
    await eventually(() => expect(notices.at(-1).message).toBe("The MIDI devices are working again."));
    expect(notices.filter(({ level }) => level === "error")).toEqual([
      { level: "error", message: "The MIDI devices have stopped, and are being restarted. The driver fell over." },
    ]);
    expect([gate(), instrument.status().notices]).toEqual([0, []]);
    await playNote();
  });

  it("says once, quietly, that there is no MIDI, and commands still play", async () => {
    const { instrument, notices, gate } = await live("data:text/javascript,throw new Error('Failed to initialise')");
    await eventually(() => expect(notices).toHaveLength(1));
    instrument.execute({ do: "settings", changes: { midi: { output_offset_ms: 1 } } });
    instrument.execute({ do: "midi", bytes: [0x90, 60, 100] });
    expect(gate()).toBe(1);
    expect(notices).toEqual([{ level: "info", message: "MIDI devices are off. Failed to initialise." }]);
  });
});
