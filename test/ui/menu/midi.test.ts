import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { startRecorder } from "../../../src/control/recording/start.js";
import { openScope } from "../../../src/ui/menu/screens/scope.js";
import { peak } from "../../support/measure.js";
import { player } from "./player.js";

test("learn binds the controller that is moved, which can then be forgotten", async () => {
  const { instrument, go, choose, agree, wait, sees } = await player();
  go("MIDI", "Learn", "amp.gain");
  expect(sees("Move the knob")).toBe(true);
  for (const value of [10, 20, 30, 40]) {
    instrument.execute({ do: "midi", bytes: [0xb0, 74, value] });
    wait(0.05);
  }
  expect(instrument.execute({ do: "bindings" }).bindings).toMatchObject([{ to: "amp.gain", cc: 74 }]);
  wait(4);
  expect([sees("Move the knob"), sees("CC 74")]).toEqual([false, true]);

  choose("amp.gain");
  agree();
  expect(instrument.execute({ do: "bindings" }).bindings).toEqual([]);
});

test("leaving the learn screen cancels it", async () => {
  const { instrument, go, press } = await player();
  go("MIDI", "Learn", "amp.gain");
  expect(instrument.status().midi).toMatchObject({ learning: "amp.gain" });
  press("back");
  expect(instrument.status().midi).toMatchObject({ learning: null });
});

test("panic ends a held note", async () => {
  const { instrument, go, wait } = await player({
    modules: {
      keys: { type: "MidiIn" },
      osc: { type: "SineOsc" },
      vca: { type: "VCA" },
      out: { type: "Output" },
    },
    cables: [
      { from: "osc.out", to: "vca.in" },
      { from: "keys.gate", to: "vca.cv" },
      { from: "vca.out", to: "out.in_l" },
    ],
  });
  instrument.execute({ do: "midi", bytes: [144, 60, 100] });
  expect(peak(wait(0.2)[0])).toBeGreaterThan(0.3);
  go("MIDI", "Panic: all notes off");
  expect(peak(wait(1)[0].slice(-1000))).toBeLessThan(0.001);
});

test("a recording is started and stopped, and the home screen shows it meanwhile", async () => {
  const { instrument, folder, go, hold, sees } = await player();
  const stop = startRecorder(instrument);
  go("Record");
  hold("back");
  expect(sees("REC")).toBe(true);
  go("Record");
  await stop();
  hold("back");
  expect(sees("REC")).toBe(false);
  expect(fs.readdirSync(path.join(folder, "recordings"))).toHaveLength(1);
});

test("a scope that has just been opened on a pitch reads that pitch alone", async () => {
  const { instrument, menu, wait, sees } = await player({ modules: { keys: { type: "MidiIn" } } });
  instrument.execute({ do: "midi", bytes: [0x90, 64, 100] });
  wait();
  openScope(menu, { ref: { module: "keys", port: "pitch" }, direction: "output" });
  wait(0.3);
  expect(sees("E4 to E4")).toBe(true);
});
