import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { readSettings } from "../../src/control/files/settings.js";
import { gap, slice } from "../support/measure.js";
import { put } from "../support/presets.js";
import { patchOf, pull, render, scratchFolder, start } from "../support/rack.js";

const MELODY = {
  name: "Melody",
  seed: 5,
  modules: {
    clock: { type: "Clock", params: { bpm: 1100 } },
    tune: { type: "TuringMachine", params: { change: 0.4 } },
  },
  cables: [{ from: "clock.out", to: "tune.clock" }],
};

it("a saved rack carries on with the very melody that it was playing", async () => {
  const folder = scratchFolder();
  const taps = ["tune.cv_out"];
  const [whole] = await render(MELODY, { folder, taps, seconds: 6, score: [{ at: 3, do: "save", name: "Later" }] });
  const saved = JSON.parse(fs.readFileSync(path.join(folder, "presets", "Later.json"), "utf8"));
  expect(saved).toMatchObject({ format: 1, name: "Later" });
  expect(gap((await render(saved, { taps, seconds: 3 }))[0], slice(whole, 3))).toBe(0);
});

it("a reset starts the melody again", async () => {
  const [out] = await render(MELODY, { taps: ["tune.cv_out"], seconds: 2, score: [{ at: 1, do: "reset" }] });
  expect(gap(slice(out, 1), out)).toBe(0);
});

it("a user's preset hides the factory's, and loading one can be undone", async () => {
  const { instrument } = await start(MELODY, { folder: scratchFolder() });
  instrument.execute({ do: "save", name: "default" });
  instrument.execute({ do: "remove", id: "tune" });
  expect(instrument.status().edited).toBe(true);
  instrument.execute({ do: "load", preset: "Default" });
  expect(instrument.status()).toMatchObject({ modules: 2, edited: false });
  instrument.undo();
  expect(instrument.status().modules).toBe(1);
});

it.each(["../out", "/tmp/out", "a\\b", ".hidden", "", "a\nb", "x".repeat(300)])(
  "no preset is saved as %j",
  async (name) => {
    const folder = scratchFolder();
    const { instrument } = await start(MELODY, { folder });
    expect(() => instrument.execute({ do: "save", name })).toThrow("cannot name a preset");
    expect(fs.readdirSync(folder)).toEqual([]);
  },
);

it("a client without a folder of its own reaches no file by path", async () => {
  const folder = scratchFolder();
  const file = path.join(folder, "elsewhere.json");
  fs.writeFileSync(file, JSON.stringify(MELODY));
  const { instrument } = await start(MELODY, { folder });
  expect(() => instrument.execute({ do: "load", preset: file })).toThrow("There is no preset");
  expect(() => instrument.execute({ do: "save", preset: file })).toThrow("cannot name a preset");
});

it("a score's mistake is placed in the score, whether it shows at once or only in its time", async () => {
  await expect(start(MELODY, { score: [{ at: 1, do: "sett" }] })).rejects.toThrow(
    'score.json:1: There is no command "sett". Did you mean "set"?',
  );
  const renderer = await start(MELODY, { score: [{ at: 0.1, do: "remove", id: "tone" }] });
  expect(() => pull(renderer, 1)).toThrow('score.json:1: There is no module "tone". Did you mean "tune"?');
});

it("stores changed settings with their format, and refuses wrong ones whole", async () => {
  const folder = scratchFolder();
  const { instrument } = await start(MELODY, { folder });
  await instrument.perform({ do: "settings", changes: { limits: { modules: 2 } } });
  expect(() => instrument.execute({ do: "settings", changes: { pickup: "jump", limits: { modules: 0 } } })).toThrow(
    '"modules"',
  );
  expect(readSettings(folder)).toMatchObject({ format: 1, pickup: "scale", limits: { modules: 2, cables: 8192 } });
  expect(() => instrument.execute({ do: "add", type: "Gain" })).toThrow("limits.modules");
});

it("stores only the settings that were changed, among those edited by hand since the start", async () => {
  const folder = scratchFolder();
  const { instrument } = await start(MELODY, { folder });
  const file = put(folder, "settings.json", { board: "reference", screen: { contrast: 0.1, saver_minutes: 9 } });
  instrument.execute({ do: "settings", changes: { pickup: "jump" } });
  expect(readSettings(folder).pickup).toBe("scale");
  await instrument.perform({ do: "settings", changes: { screen: { contrast: null } } });
  expect(JSON.parse(fs.readFileSync(file, "utf8"))).toEqual({
    format: 1,
    board: "reference",
    screen: { saver_minutes: 9 },
    pickup: "jump",
  });
});

it("reads presets by the limits as they are now", async () => {
  const folder = scratchFolder();
  const { instrument } = await start(MELODY, { folder });
  put(folder, "presets/book.json", { modules: {}, pages: Array(257).fill({}) });
  expect(() => instrument.execute({ do: "load", preset: "book" })).toThrow(/book.json:1: 257 pages .*limits.pages/);
  instrument.execute({ do: "settings", changes: { limits: { pages: 257 } } });
  instrument.execute({ do: "load", preset: "book" });
  expect(() => instrument.execute({ do: "add_page" })).toThrow("258 pages");
});

it("limits the targets of all pots together", () => {
  const withTargets = (count: number) =>
    patchOf({
      modules: { a: { type: "Gain" } },
      pages: Array(2).fill({ pots: { 1: Array(count).fill({ to: "a.gain" }) } }),
    });
  expect(withTargets(1024).pages).toHaveLength(2);
  expect(() => withTargets(1025)).toThrow(/2050 pot targets .*limits.pot_targets/);
});
