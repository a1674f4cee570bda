import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { writesDone } from "../../../src/control/files/background.js";
import { pull, scratchFolder, start } from "../../support/rack.js";

const RACK = { modules: { pad: { type: "XY" }, keys: { type: "MidiIn" } } };

async function desk(folder = scratchFolder()) {
  const renderer = await start(RACK, { folder, taps: ["keys.gate"] });
  const { instrument } = renderer;
  const send = (command: object) => instrument.execute(command);
  const turn = (cc: number, ...values: number[]) => send({ do: "midi", bytes: values.flatMap((x) => [0xb1, cc, x]) });
  const value = (port = "x") => instrument.patch.modules.get("pad").params[port] ?? 0.5;
  const bindings = () => send({ do: "bindings" }).bindings;
  return { instrument, folder, send, turn, value, bindings, wait: (seconds: number) => pull(renderer, seconds)[0] };
}

describe("MIDI learn", () => {
  it("takes what was moved after arming, and not a running sequencer's traffic", async () => {
    const { instrument, send, turn, bindings, wait } = await desk();
    const sequencer = (step: number) => {
      send({ do: "midi", bytes: [0xf8, 0x90, 60, 100, 60, 0, 0xb1, 7, 100, 74, step] });
      wait(0.25);
    };
    sequencer(0);
    send({ do: "learn", to: "Pad.X" });
    for (let step = 1; step < 12; step++) sequencer(step);
    expect(instrument.status().midi.learning).toBe("pad.x");
    turn(21, 10, 11);
    expect(bindings()).toEqual([{ channel: 2, cc: 21, to: "pad.x", active: true }]);
    expect(instrument.status().midi.learning).toBe(null);
  });

  it("picks up without a jump, and again after the value was changed elsewhere", async () => {
    const { send, turn, value } = await desk();
    send({ do: "settings", changes: { pickup: "catch" } });
    send({ do: "learn", to: "pad.x", cc: 21, channel: 2 });
    turn(21, 10, 30);
    expect(value()).toBe(0.5);
    turn(21, 70, 127);
    expect(value()).toBe(1);
    send({ do: "set", to: "pad.x", value: 0.2 });
    turn(21, 120);
    expect(value()).toBe(0.2);
    turn(21, 0);
    expect(value()).toBe(0);
  });

  it("gives a controller one job in a rack, and keeps its job in another", async () => {
    const { send, bindings } = await desk();
    for (const to of ["keys.bend_range", "pad.x", "pad.y"]) {
      send({ do: "learn", to, cc: 21 });
      if (to.startsWith("keys")) send({ do: "remove", id: "keys" });
    }
    expect(bindings()).toMatchObject([
      { to: "keys.bend_range", active: false },
      { to: "pad.y", active: true },
    ]);
    send({ do: "unlearn", to: "keys.bend_range" });
    expect(bindings()).toHaveLength(1);
    expect(() => send({ do: "unlearn", to: "pad.x" })).toThrow(/No controller turns/);
    expect(() => send({ do: "learn", to: "pad.z" })).toThrow(/has no input "z"/);
  });

  it("survives a restart, with its range", async () => {
    const first = await desk();
    first.instrument.midi.bindings.open();
    first.send({ do: "learn", to: "pad.y", cc: 21, channel: 2, min: 0.9, max: 0.3 });
    await writesDone();
    expect(JSON.parse(fs.readFileSync(path.join(first.folder, "midi-bindings.json"), "utf8")).format).toBe(1);
    const second = await desk(first.folder);
    second.instrument.midi.bindings.open();
    second.turn(21, 0, 127);
    expect(second.value("y")).toBe(0.3);
  });

  it("names the mistake in a stored file, and never writes over it", async () => {
    const { instrument, folder, send } = await desk();
    const file = path.join(folder, "midi-bindings.json");
    fs.writeFileSync(file, '{ "bindings": [{ "channel": 1, "cc": 1, "to": "pad.x", "min": "n/a" }] }');
    instrument.midi.bindings.open();
    expect(instrument.status().notices[0].message).toMatch(/"min" or "max" for "pad.x"/);
    fs.writeFileSync(file, '{ "format": 2, "bindings": [] }');
    expect(() => instrument.midi.bindings.open()).toThrow(/midi-bindings.json:1.*"format" is 2/);
    send({ do: "learn", to: "pad.x", cc: 1 });
    await writesDone();
    expect(fs.readFileSync(`${file}.unreadable`, "utf8")).toContain('"format": 2');
  });
});

describe("a program change", () => {
  async function withPrograms(midi: object) {
    const made = await desk();
    made.send({ do: "save", name: "a1" });
    made.send({ do: "save", name: "a0" });
    made.send({ do: "settings", changes: { midi } });
    const program = (status: number, number: number) => {
      made.send({ do: "midi", bytes: [status, number] });
      return made.instrument.patch.name;
    };
    return { ...made, program };
  }

  it("loads the presets in order, leaves no note stuck, and spares the edits of the one that plays", async () => {
    const { send, program, value, wait } = await withPrograms({});
    send({ do: "midi", bytes: [0x90, 60, 100] });
    wait(0.01);
    expect(program(0xc0, 1)).toBe("a1");
    send({ do: "midi", bytes: [0x80, 60, 0] });
    expect(wait(0.2).at(-1)).toBe(0);
    send({ do: "set", to: "pad.x", value: 1 });
    expect([program(0xc0, 1), program(0xc0, 127), value()]).toEqual(["a1", "a1", 1]);
  });

  it("follows the settings' list and channel, and plays on past a missing preset", async () => {
    const { instrument, program } = await withPrograms({ programs: ["a1", "gone"], program_channel: 3 });
    expect([program(0xc0, 0), program(0xc2, 0), program(0xc2, 1)]).toEqual(["a0", "a1", "a1"]);
    expect(instrument.status().notices.at(-1).message).toMatch(/MIDI program 2: There is no preset "gone"/);
  });
});
