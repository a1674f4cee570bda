import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { previousOf } from "../../../src/control/files/versions.js";
import { levelIn, put, tone } from "../../support/presets.js";
import { scratchFolder, start } from "../../support/rack.js";

afterEach(() => vi.restoreAllMocks());

async function owning(...files: string[]) {
  const folder = scratchFolder();
  const paths = files.map((file) => put(folder, `presets/${file}`, `// ${file}\n${JSON.stringify(tone(0.2))}`));
  const renderer = await start(tone(0.1), { folder });
  const { instrument } = renderer;
  const own = () => instrument.presets.list().flatMap(({ name, factory }) => (factory ? [] : name));
  const remove = (preset: string, context = {}) => instrument.perform({ do: "delete", preset }, context);
  return { folder, paths, renderer, instrument, own, remove };
}

it.each([
  ["a.json", {}],
  ["a.jsonc", {}],
  ["a.json", { at: 0 }],
])("%s is deleted, and restored to the byte (%j)", async (name, context) => {
  const { folder, paths, instrument, own, remove } = await owning(name, "b.json");
  fs.utimesSync(put(folder, "presets/.previous/a.json", tone(0.9)), 1, 1);
  const content = fs.readFileSync(paths[0]);
  expect((await remove("a", context)).message).toBe('Deleted "a".');
  expect(own()).toEqual(["b"]);
  await instrument.perform({ do: "restore", preset: "a" }, context);
  expect([own(), instrument.presets.deleted()]).toEqual([["a", "b"], []]);
  expect(fs.readFileSync(paths[0])).toEqual(content);
});

it("the playing preset sounds the same once deleted, and counts as unsaved", async () => {
  const [kept, deleted] = [await owning("a.json"), await owning("a.json")];
  for (const { instrument, renderer } of [kept, deleted]) {
    instrument.execute({ do: "load", preset: "a" });
    renderer.take(0.1);
  }
  await deleted.remove("a");
  expect(deleted.renderer.take(0.1)).toEqual(kept.renderer.take(0.1));
  expect([kept.instrument.edited, deleted.instrument.edited]).toEqual([false, true]);
});

it("a factory preset is refused, and shows again once what hid it is deleted", async () => {
  const { instrument, remove } = await owning("bells.json");
  await remove("bells");
  await expect(remove("bells")).rejects.toThrow('"bells" is a factory preset, and cannot be deleted.');
  expect(instrument.presets.open("bells").patch.name).toBe("bells");
});

it("only an exact name in the preset folder is taken", async () => {
  const { folder, own, remove } = await owning("pad.json", "pad.json.json", "twin.json", "twin.jsonc");
  const outside = put(folder, "outside.json", tone(0.3));
  for (const name of ["../outside", "../outside.json", outside, "..\\outside", ".previous/pad", ""]) {
    await expect(remove(name, { directory: folder })).rejects.toThrow("cannot name a preset");
  }
  for (const name of ["outside.json", "Pad"]) {
    await expect(remove(name, { directory: folder })).rejects.toThrow("You have no preset");
  }
  await expect(remove("twin")).rejects.toThrow("have the same name");
  await remove("pad.json");
  expect([own(), levelIn(outside)]).toEqual([["pad", "twin"], 0.3]);
});

it("a link goes, and what it points to stays", async () => {
  const { folder, own, remove } = await owning("a.json");
  const [outside, link] = [put(folder, "outside.json", tone(0.3)), path.join(folder, "presets", "link.json")];
  fs.symlinkSync("../outside.json", link);
  await remove("link");
  expect([own(), levelIn(outside), levelIn(previousOf(link))]).toEqual([["a"], 0.3, 0.3]);
});

it("a preset stays if its copy cannot be kept", async () => {
  const { own, remove } = await owning("a.json");
  vi.spyOn(fs.promises, "rename").mockRejectedValue(Object.assign(new Error(), { code: "ENOSPC" }));
  await expect(remove("a")).rejects.toThrow("The disk is full.");
  expect(own()).toEqual(["a"]);
});
