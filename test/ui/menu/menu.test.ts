import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { command } from "../../../src/control/commands/command.js";
import { restAfter } from "../../../src/ui/menu/saver.js";
import { player, RACK } from "./player.js";

const litPixels = (pixels: Uint8Array) =>
  pixels.reduce((sum, byte) => sum + byte.toString(2).replaceAll("0", "").length, 0);

test("the home screen shows the preset and the page, and turning changes the page", async () => {
  const { instrument, turn, sees } = await player();
  expect(["Test rack", "Tone", "1/2", "Load"].filter((text) => !sees(text))).toEqual([]);
  turn(5);
  expect(instrument.status().page).toBe(2);
  expect(sees("Loudness")).toBe(true);
});

test("a pot shows its name, its value and the way to turn, until it has been left alone", async () => {
  const { instrument, simulator, wait, sees } = await player();
  instrument.execute({ do: "settings", changes: { pickup: "catch" } }, { at: 0 });
  instrument.pots.place(1, 1);
  simulator.setPot(1, 0.9);
  wait(0.3);
  expect(["Pitch", "220 Hz", "Turn left to pick up"].filter((text) => !sees(text))).toEqual([]);
  simulator.setPot(1, 0);
  wait(0.3);
  expect([sees("110 Hz"), sees("to pick up")]).toEqual([true, false]);
  wait(1.6);
  expect(sees("Tone")).toBe(true);
});

test("a screen on which nothing changes sends no frames", async () => {
  const { box, press, turn, wait } = await player();
  press();
  const show = vi.spyOn(box, "show");
  wait(2);
  expect(show).not.toHaveBeenCalled();
  turn(1);
  expect(show).toHaveBeenCalledOnce();
});

test("a new file shows in the open list, and the cursor stays on its row", async () => {
  const { instrument, go, point, wait, sees, isOn } = await player();
  instrument.presets.save(instrument.patch, instrument.presets.fileFor("aab"));
  go("Load");
  point("aab");
  instrument.presets.save(instrument.patch, instrument.presets.fileFor("aaa"));
  instrument.emit("presets");
  wait();
  expect([sees("aaa"), isOn("aab")]).toEqual([true, true]);
});

test("a bad preset's error shows in plain words until it is dismissed, and the rack plays on", async () => {
  const { instrument, folder, go, press, wait, sees } = await player();
  fs.mkdirSync(path.join(folder, "presets"));
  const bad = { modules: { osc: { type: "SineOsc", params: { frequncy: 1 } } } };
  fs.writeFileSync(path.join(folder, "presets", "bad.json"), JSON.stringify(bad));
  go("Load", "bad");
  wait(5);
  expect([sees('bad.json:1: "osc" has no'), sees('"frequency"?')]).toEqual([true, true]);
  expect(instrument.patch.name).toBe(RACK.name);
  press();
  expect(sees("Problem")).toBe(false);
  go("Messages");
  press();
  expect(sees('"frequency"?')).toBe(true);
});

test("an error goes when it is withdrawn, and a warning takes no input", async () => {
  const { instrument, turn, wait, sees } = await player();
  const notice = instrument.notify("error", "Half a file.");
  wait();
  expect(sees("Half a file.")).toBe(true);
  instrument.withdraw(notice);
  instrument.notify("warn", "Mind the gap.");
  wait();
  expect([sees("Half a file."), sees("Mind the gap.")]).toEqual([false, true]);
  turn(1);
  expect([sees("Mind the gap."), instrument.status().page]).toEqual([false, 2]);
});

test("a screen closes when its subject is removed from elsewhere", async () => {
  const { instrument, go, turn, sees } = await player();
  go("Modules", "amp", "gain");
  instrument.execute({ do: "remove", id: "amp" });
  turn(1);
  expect([sees("Modules"), instrument.status().notices]).toEqual([true, []]);
});

test("a long name scrolls to its end, and other scripts are spelled out", async () => {
  const { wait, sees } = await player({ ...RACK, name: "Größe Привет and many more words, then the end" });
  expect([sees("Grosse Privet"), sees("the end")]).toEqual([true, false]);
  wait(3.5);
  expect(sees("the end")).toBe(true);
});

test("the screen saver lights few pixels, dimly, never in one place, and the input that wakes it does no more", async () => {
  const { instrument, simulator, pixels, press, turn, wait, sees } = await player();
  instrument.execute({ do: "settings", changes: { screen: { saver_minutes: 0.02 } } }, { at: 0 });
  const awake = { lit: litPixels(pixels()), contrast: simulator.screen.contrast };
  wait(1.5);
  const first = pixels();
  expect(litPixels(first)).toBeLessThan(awake.lit / 5);
  expect(simulator.screen.contrast).toBeLessThan(awake.contrast / 10);
  wait(4);
  expect(pixels()).not.toEqual(first);

  turn(5, 0.4);
  expect([sees("Tone"), instrument.status().page, simulator.screen.contrast]).toEqual([true, 1, awake.contrast]);
  wait(1.5);
  press();
  expect(sees("Tone")).toBe(true);
  press();
  expect(sees("Menu")).toBe(true);
});

test("the screen goes dark half an hour into the saver, and never if that is off", () => {
  expect([4, 6, 34, 36].map((minutes) => restAfter(60 * minutes, 5))).toEqual([
    "awake",
    "drifting",
    "drifting",
    "dark",
  ]);
  expect(restAfter(1e6, 0)).toBe("awake");
});

test("shutting down is offered only if the instrument can, and asks first", async () => {
  const { instrument, go, choose, press, agree } = await player();
  expect(() => go("Shut down")).toThrow("no row");
  const shutdown = vi.fn();
  instrument.commands.add([command("shutdown", {}, shutdown)]);
  go("Shut down");
  press();
  expect(shutdown).not.toHaveBeenCalled();
  choose("Shut down");
  agree();
  expect(shutdown).toHaveBeenCalledOnce();
});

test("the jack monitor shows volts, and lights up for a pulse far shorter than a frame", async () => {
  const { simulator, go, wait, sees, pixels } = await player();
  simulator.setCv(2, { volts: -2.5 });
  go("Jacks");
  expect(sees("-2.50 V")).toBe(true);
  const dark = litPixels(pixels());
  simulator.pulse(1, 0.1);
  wait(0.08);
  expect(litPixels(pixels())).toBeGreaterThan(dark + 40);
  wait(0.3);
  expect(litPixels(pixels())).toBe(dark);
});

test("the scope shows a port's range, and lets go of the port when it is closed", async () => {
  const { instrument, go, press, wait, sees } = await player();
  const scope = vi.spyOn(instrument.engine, "scope");
  go("Scope", "amp.out");
  wait(0.3);
  expect(sees("-0.5 to 0.5")).toBe(true);
  const { history } = scope.mock.results[0].value;
  press();
  const { written } = history;
  wait();
  expect(history.written).toBe(written);
});
