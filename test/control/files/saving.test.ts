import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { writeInBackground } from "../../../src/control/files/background.js";
import { writeAtomically } from "../../../src/control/files/io.js";
import { clearLeftovers } from "../../../src/control/files/leftovers.js";
import { previousOf, saveFile } from "../../../src/control/files/versions.js";
import { levelIn, put, tone } from "../../support/presets.js";
import { scratchFolder, start } from "../../support/rack.js";

afterEach(() => vi.restoreAllMocks());

const setLevel = (value: number) => ({ do: "set", to: "out.level", value });

/** Has `before` awaited ahead of each fsync in the background. */
function onSync(before: (file: string) => unknown) {
  const { open } = fs.promises;
  vi.spyOn(fs.promises, "open").mockImplementation(async (file, flags) => {
    const handle = await open(file, flags);
    const sync = handle.sync.bind(handle);
    handle.sync = async () => {
      await before(String(file));
      await sync();
    };
    return handle;
  });
}

it("syncs the new content before it takes the file's place, and then each folder that has changed", async () => {
  const home = scratchFolder();
  const file = path.join(home, "state", "a.json");
  const steps = [];
  onSync((synced) => steps.push([path.relative(home, synced).replace(/\.golem.*/, "temporary"), fs.existsSync(file)]));
  await writeInBackground(file, "new");
  expect(steps).toEqual([
    [path.join("state", "temporary"), false],
    ["state", true],
    ["", true],
  ]);
});

it("writes to one file in the order given", async () => {
  const file = path.join(scratchFolder(), "a");
  await Promise.all(["x".repeat(2e6), "last"].map((content) => writeInBackground(file, content)));
  expect(fs.readFileSync(file, "utf8")).toBe("last");
});

it.each([
  ["ENOSPC", "The disk is full."],
  ["EROFS", "The disk is read-only."],
])("%s leaves the file as it was, and nothing beside it", async (code, message) => {
  const folder = scratchFolder();
  const file = put(folder, "a.json", "old");
  const fail = () => {
    throw Object.assign(new Error(code), { code });
  };
  onSync(fail);
  vi.spyOn(fs, "renameSync").mockImplementation(fail);
  await expect(writeInBackground(file, "new")).rejects.toThrow(message);
  expect(() => writeAtomically(file, "new")).toThrow(message);
  expect([fs.readdirSync(folder), fs.readFileSync(file, "utf8")]).toEqual([["a.json"], "old"]);
});

it("keeps the version that a save replaces, and restores it either way", async () => {
  const folder = scratchFolder();
  const file = path.join(folder, "presets", "a.json");
  const { instrument } = await start(tone(0.1), { folder });
  await instrument.perform({ do: "save", name: "a" });
  expect(() => instrument.execute({ do: "restore" })).toThrow("No save has replaced");
  instrument.execute(setLevel(0.2));
  await instrument.perform({ do: "save" });
  expect([levelIn(file), levelIn(previousOf(file))]).toEqual([0.2, 0.1]);

  const syncs = vi.spyOn(fs, "fsyncSync");
  const restoring = instrument.perform({ do: "restore", preset: "a" });
  expect(() => instrument.execute({ do: "restore" })).toThrow("still being saved");
  await restoring;
  expect(syncs).not.toHaveBeenCalled();
  expect([levelIn(file), levelIn(previousOf(file))]).toEqual([0.1, 0.2]);
  expect(instrument.patch.modules.get("out").params.level).toBe(0.1);
  expect(instrument.presets.list().filter(({ factory }) => !factory)).toHaveLength(1);
});

it("neither the same content nor an emptied file displaces the kept version", () => {
  const file = put(scratchFolder(), "a.json", "one");
  saveFile(file, "two");
  expect(saveFile(file, "two")).toBe(false);
  fs.writeFileSync(file, "");
  saveFile(file, "three");
  expect(fs.readFileSync(previousOf(file), "utf8")).toBe("one");
});

it("takes edits while a save waits for the disk, and counts them as unsaved", async () => {
  const folder = scratchFolder();
  const { instrument } = await start(tone(0.1), { folder });
  let release = () => {};
  const slow = new Promise<void>((resolve) => (release = resolve));
  onSync(() => slow);
  const saving = instrument.perform({ do: "save", name: "a" });
  instrument.execute(setLevel(0.3));
  release();
  expect(levelIn((await saving).file)).toBe(0.1);
  expect(instrument.status()).toMatchObject({ preset: "a", edited: true });
  expect(instrument.patch.modules.get("out").params.level).toBe(0.3);
});

it("clears the temporary files of dead writers only", async () => {
  const home = scratchFolder();
  const dead = put(home, "presets/.previous/.golem-99999999-1.tmp", "");
  const others = [put(home, `.golem-${process.ppid}-1.tmp`, ""), put(home, "presets/.notes.tmp", "")];
  await clearLeftovers(home);
  expect([dead, ...others].map(fs.existsSync)).toEqual([false, true, true]);
});
