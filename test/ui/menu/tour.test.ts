// With MENU_SHEET=docs/menu.png, this also makes the manual's picture.
import fs from "node:fs";
import os from "node:os";
import { expect, onTestFinished, test, vi } from "vitest";
import { watchBudget } from "../../../src/control/budget.js";
import { command } from "../../../src/control/commands/command.js";
import { contactSheet } from "./contact-sheet.js";
import { player } from "./player.js";

const pot = (to: string, name: string) => [{ to, name }];

const PLUCK = {
  name: "Pluck",
  description: "A clocked string whose colour drifts, in a large room.",
  modules: {
    clock: { type: "Clock", params: { bpm: 240 } },
    lfo: { type: "LFO", params: { frequency: 0.7 } },
    osc: { type: "PlaitsOscillator", params: { engine: "string", pitch: 48 } },
    room: { type: "DattorroReverb" },
    out: { type: "Output" },
  },
  cables: [
    { from: "clock.out", to: "osc.trigger" },
    { from: "osc.out", to: "room.in_l", attenuation: 0.8 },
    { from: "room.out_l", to: "out.in_l" },
    { from: "room.out_r", to: "out.in_r" },
  ],
  routings: [{ from: "lfo.out", to: "osc.timbre", depth: 0.3 }],
  pages: [
    {
      name: "Voice",
      pots: {
        1: pot("clock.bpm", "Tempo"),
        2: pot("osc.pitch", "Pitch"),
        3: pot("osc.timbre", "Colour"),
        4: pot("lfo.frequency", "Drift"),
        7: pot("room.time", "Room"),
        8: pot("out.level", "Level"),
      },
    },
    { name: "Room" },
  ],
};

test("every screen can be reached, and says what it is", async () => {
  vi.spyOn(os, "hostname").mockReturnValue("golem");
  vi.spyOn(os, "networkInterfaces").mockReturnValue({
    lo: [{ family: "IPv4", address: "127.0.0.1", internal: true }],
    eth0: [{ family: "IPv4", address: "192.168.1.40", internal: false }],
  } as never);
  onTestFinished(() => void vi.restoreAllMocks());
  const { instrument, simulator, folder, go, choose, point, press, hold, turn, wait, ...screen } = await player(PLUCK);
  watchBudget(instrument);
  instrument.commands.add([command("shutdown", {}, () => {})]);
  instrument.execute({ do: "save", name: "Pluck" });
  const frames: Uint8Array[] = [];
  const shows = (text: string, after?: () => unknown) => {
    after?.();
    // A moving picture is taken between two frames.
    wait();
    for (let version = -1; version !== simulator.screen.version; wait(0.004)) version = simulator.screen.version;
    expect(screen.sees(text), `"${text}" in\n${screen.picture()}`).toBe(true);
    frames.push(screen.pixels());
  };

  shows("Voice");
  instrument.pots.place(1, 0.1);
  shows("Turn right to pick up", () => simulator.setPot(1, 0.12));
  shows("Menu", () => go());
  shows("playing", () => choose("Load"));
  shows("Pluck 2", () => go("Save as"));

  shows("+ Add a module", () => go("Modules"));
  shows("effects", () => choose("+ Add a module"));
  shows("SineOsc", () => choose("oscillators"));
  go("Modules", "osc");
  shows("~0.5", () => point("timbre"));
  shows("now", () => press());

  press();
  shows("Put on a pot", () => hold());
  shows("string", () => go("Modules", "osc", "engine"));
  shows("> osc.trigger", () => go("Cables"));
  shows("attenuation", () => choose("> room.in_l"));
  shows("in use", () => go("Cables", "+ Add a cable", "osc", "aux", "room"));

  shows("+30%", () => go("Routings"));
  shows("bounded", () => choose("> osc.timbre"));
  shows("Tempo", () => go("Pot pages", "Voice"));
  shows("left end", () => choose("Pot 1", "clock.bpm"));
  go("Voice groups", "+ Add a group");
  press();
  choose("osc");
  shows("per voice", () => turn(1));

  press("back");
  shows("glide", () => choose("voice"));
  shows("Undid adding a voice", () => go("Undo"));
  shows("20 ms", () => go("Scope", "Main output"));
  shows("2 s", () => {
    go("Scope", "lfo", "out");
    wait(2);
  });
  simulator.setCv(1, { volts: -2.5 });
  simulator.setCv(2, { volts: 4 });
  simulator.setGate(2, true);
  shows("4.00 V", () => go("Jacks"));

  instrument.execute({ do: "learn", to: "room.mix", cc: 74 });
  shows("CC 74", () => go("MIDI"));
  shows("Move the knob", () => choose("Learn", "osc", "morph"));
  shows("At most about", () => go("Processor load"));
  shows("Pot pickup", () => go("Settings"));
  shows("Patch in exactly", () => choose("Calibrate", "CV input 1"));

  shows("Turn to match your meter", () => go("Settings", "Calibrate", "CV output 1"));
  shows("192.168.1.40", () => go("Address"));
  expect(screen.sees("127.0.0.1")).toBe(false);
  shows("Cancel", () => go("Shut down"));
  fs.writeFileSync(`${folder}/presets/bell.json`, '{ "modules": { "osc": { "type": "SinOsc" } } }');
  shows("Problem", () => go("Load", "bell"));
  instrument.execute({ do: "settings", changes: { screen: { saver_minutes: 0.01 } } }, { at: 0 });
  shows("Pluck", () => wait(1));

  if (process.env.MENU_SHEET) fs.writeFileSync(process.env.MENU_SHEET, contactSheet(frames));
});
