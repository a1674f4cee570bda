import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { serve } from "../../../src/control/remote/server.js";
import { DEFAULT_LIMITS } from "../../../src/rack/limits.js";
import { put } from "../../support/presets.js";
import { eventually } from "../../support/running.js";
import { sitting, TONE } from "./sitting.js";

test("a saved preset is listed, and loads again", async () => {
  const { press, instrument } = await sitting();
  await press("s 'mine enter n");
  expect(instrument.patch.modules.size).toBe(0);
  expect(await press("shift-tab")).toContain("▸mine");
  await press("enter");
  expect(instrument.patch.modules.size).toBe(5);
});

test("factory presets are described, and found by their descriptions", async () => {
  const { press, instrument } = await sitting();
  expect(await press("shift-tab")).toMatch(/bells +Wind chimes/);
  await press("/ 'chimes enter");
  expect(instrument.patch.name).toBe("bells");
});

test.each([
  [{ do: "disconnect", from: "osc.out", to: "amp.in" }, "removing a cable"],
  [{ do: "connect", from: "osc.out", to: "amp.in", attenuation: 0.5 }, "changing a cable"],
  [{ do: "route", from: "lfo.out", to: "amp.gain" }, "adding a routing"],
  [{ do: "group", name: "lead", modules: ["osc"] }, "adding a voice group"],
  [{ do: "level", value: 0.5 }, "setting the level"],
  [{ do: "remove", id: "amp" }, "removing amp"],
])("undo and redo say what they did: %j", async (command, words) => {
  const { press, link } = await sitting();
  await link.execute(command);
  expect(await press("u")).toContain(`Undid ${words}.`);
  expect(await press("U")).toContain(`Redid ${words}.`);
});

test("another preset is replaced only after asking", async () => {
  const { press, home } = await sitting();
  const saved = () => fs.readFileSync(path.join(home, "presets", "mine.json"), "utf8");
  expect(await press("s 'mine enter n s 'mine enter")).toContain("You already have");
  await press("esc");
  expect(saved()).toContain("SineOsc");
  await press("s 'mine enter y");
  expect(saved()).not.toContain("SineOsc");
});

test("a broken preset is refused with its place, and the rack stays", async () => {
  const { press, home, instrument } = await sitting();
  fs.mkdirSync(path.join(home, "presets"));
  fs.writeFileSync(path.join(home, "presets", "bad.json"), '{ "modules": { "a": { "type": "Gian" } } }');
  expect(await press("shift-tab enter")).toMatch(/bad\.json:1.*"Gain"/s);
  expect(instrument.patch.name).toBe("Tone");
});

test("leaving asks about unsaved edits only if it stops the instrument", async () => {
  const [guest, owner] = [await sitting(), await sitting(undefined, { ownsInstrument: true })];
  const left = vi.fn();
  guest.editor.on("leave", () => left("guest"));
  owner.editor.on("leave", () => left("owner"));
  await guest.press("x q");
  expect(await owner.press("x q")).toContain("unsaved edits");
  await owner.press("s ctrl-u '../out enter");
  expect(left.mock.calls).toEqual([["guest"]]);
  await owner.press("ctrl-u 'kept enter");
  expect(left).toHaveBeenLastCalledWith("owner");
  expect(fs.readdirSync(path.join(owner.home, "presets"))).toEqual(["kept.json"]);
});

test("a change made elsewhere shows at once, and can be undone here", async () => {
  const { press, screen, instrument } = await sitting();
  instrument.execute({ do: "set", to: "osc.frequency", value: 123 });
  await eventually(() => expect(screen()).toContain("123 Hz"));
  expect(await press("u")).toMatch(/440 Hz.*Undid setting osc.frequency/s);
});

test("a lost connection is shown, changes nothing, and is mended", async () => {
  const { press, screen, server, instrument } = await sitting();
  const before = instrument.patch;
  server.stop();
  await eventually(() => expect(screen()).toContain("NOT CONNECTED"));
  expect(await press("x")).toContain("nothing was changed");
  expect(instrument.patch).toBe(before);
  instrument.execute({ do: "set", to: "osc.frequency", value: 123 });
  server.stop = await serve(instrument);
  await eventually(() => expect(screen()).toMatch(/123 Hz.*Connected again/s));
});

test("a rack with more pages and pot targets than the default limits is shown, once those are raised", async () => {
  const { link, home } = await sitting();
  const count = Math.max(DEFAULT_LIMITS.pages, DEFAULT_LIMITS.pot_targets) + 1;
  const pages = Array.from({ length: count }, (_, n) => ({ name: `P${n}`, pots: { 1: [{ to: "amp.gain" }] } }));
  put(home, "presets/big.json", JSON.stringify({ ...TONE, pages }));
  await link.execute({ do: "settings", changes: { limits: { pages: count, pot_targets: count } } });
  await link.execute({ do: "load", preset: "big" });
  expect(link.patch.pages).toHaveLength(count);
});

test("a preset is deleted only after asking, and a factory preset never", async () => {
  const { press, home } = await sitting();
  const exists = () => fs.existsSync(path.join(home, "presets", "mine.json"));
  expect(await press("s 'mine enter shift-tab x")).toContain('Delete your preset "mine"?');
  await press("n");
  expect(exists()).toBe(true);
  expect(await press("x y")).not.toContain("Yours");
  expect(exists()).toBe(false);
  expect(await press("x")).toContain("is a factory preset, and cannot be deleted.");
});
