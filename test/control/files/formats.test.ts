import fs from "node:fs";
import { expect, it } from "vitest";
import { readBoard } from "../../../src/control/box/board-store.js";
import { readCalibration } from "../../../src/control/box/calibration-file.js";
import { PresetStore } from "../../../src/control/files/preset-store.js";
import { readSettings } from "../../../src/control/files/settings.js";
import { BindingsFile } from "../../../src/control/midi/bindings-file.js";
import { LastRack } from "../../../src/control/service/last-rack.js";
import { salvageSettings } from "../../../src/control/service/salvage.js";
import { DEFAULT_LIMITS } from "../../../src/rack/limits.js";
import { put, tone } from "../../support/presets.js";
import { scratchFolder, start } from "../../support/rack.js";
import { running } from "../../support/running.js";

const NEWER = { format: 2, novelty: true, board: "reference" };

it.each([
  ["presets/a.json", (home) => new PresetStore(home, DEFAULT_LIMITS).open("a")],
  ["settings.json", readSettings],
  ["boards/a.json", (home) => readBoard("a", home)],
  ["calibration.json", readCalibration],
  ["midi-bindings.json", (home) => new BindingsFile(home).read()],
  ["state/last-rack.json", (home) => LastRack.read(home, DEFAULT_LIMITS)],
])("refuses %s in a newer format, for that reason alone", (name, read) => {
  const home = scratchFolder();
  put(home, name, NEWER);
  expect(() => read(home)).toThrow(/^.*json:1: "format" is 2, but this version reads up to 1\. Update Golem Rack\..*$/);
});

it("neither half reads newer settings, nor writes over them", async () => {
  const folder = scratchFolder();
  const file = put(folder, "settings.json", NEWER);
  expect(salvageSettings(folder)).toMatchObject({
    settings: { board: "sim" },
    problem: expect.stringContaining("Update"),
  });
  const { instrument } = await start(tone(0.1), { folder });
  await expect(instrument.perform({ do: "settings", changes: { pickup: "jump" } })).rejects.toThrow("Update");
  expect(JSON.parse(fs.readFileSync(file, "utf8"))).toEqual(NEWER);
});

it("keeps a last rack that it cannot read from the next autosave", async () => {
  const home = scratchFolder();
  const file = put(home, "state/last-rack.json", NEWER);
  const { send, stop, output } = await running([], { home });
  await send({ do: "new" });
  await stop();
  expect(output()).toContain("last-rack.json.unreadable");
  expect([file, `${file}.unreadable`].map((each) => JSON.parse(fs.readFileSync(each, "utf8")).format)).toEqual([1, 2]);
});

it("says what a format that is no number should be", () => {
  const home = scratchFolder();
  put(home, "settings.json", { format: "1" });
  expect(() => readSettings(home)).toThrow('"format" should be the number 1, not "1".');
});
