// The commands that load, save, delete and list presets.

import path from "node:path";
import * as v from "valibot";
import { printable, quote } from "../../rack/names.js";
import { EMPTY_PATCH } from "../../rack/patch.js";
import { writePreset } from "../../rack/preset.js";
import { refuse } from "../../rack/problems.js";
import { text } from "../../rack/shapes.js";
import { isBeingWritten } from "../files/background.js";
import { JSON_EXTENSION } from "../files/io.js";
import { presetName } from "../files/preset-store.js";
import { deleteFile, deleteInBackground, saveFile, saveInBackground } from "../files/versions.js";
import { type Command, command } from "./command.js";

function checkIdle(file: string): void {
  if (isBeingWritten(file)) refuse(`${quote(presetName(file))} is still being saved. Try again in a moment.`);
}

export const presetCommands: Command[] = [
  command("new", {}, (instrument) => {
    // A copy, as the undo history takes `EMPTY_PATCH` itself for the time before the first rack.
    instrument.load({ patch: { ...EMPTY_PATCH } });
    return { message: "Started an empty rack." };
  }),

  command("load", { preset: text }, (instrument, { preset }, { directory }) => {
    const loaded = instrument.presets.open(preset, directory);
    instrument.load(loaded);
    return { message: `Loaded ${quote(loaded.patch.name)}.`, warnings: loaded.warnings };
  }),

  command("reload", { preset: v.optional(text) }, (instrument, { preset }, { directory }) => {
    const { presets, file, patch } = instrument;
    const loaded =
      preset === undefined && file ? presets.openFile(file) : presets.open(preset ?? patch.name, directory);
    instrument.load(loaded, { replace: false });
    return { message: `Reloaded ${quote(loaded.patch.name)}.`, warnings: loaded.warnings };
  }),

  // `name` renames the rack and saves it among the user's presets; `preset` says where to put the file.
  command(
    "save",
    { name: v.optional(text), preset: v.optional(text) },
    (instrument, { name, preset }, { directory, defer }) => {
      const isPath = directory !== undefined && preset !== undefined && JSON_EXTENSION.test(preset);
      const current = instrument.file ? path.basename(instrument.file) : instrument.patch.name;
      const file = isPath
        ? path.resolve(directory, preset)
        : instrument.presets.fileFor(preset ?? name ?? (current || "untitled"));
      instrument.save(file, name, defer);
      return { file, message: `Saved ${printable(file)}.` };
    },
  ),

  // The two versions change places, so restoring again takes it back.
  command("restore", { preset: v.optional(text) }, (instrument, { preset }, context) => {
    const { presets } = instrument;
    const file = presets.fileToRestore(preset ?? presetName(instrument.file ?? "untitled"));
    checkIdle(file);
    const content = presets.previous(file);
    const follow = (): void => {
      instrument.emit("presets");
      if (file === instrument.file) instrument.load(presets.openFile(file), { replace: false });
    };
    if (context.at === undefined) instrument.leave(saveInBackground(file, content).then(follow), context);
    else {
      saveFile(file, content);
      follow();
    }
    return { file, message: `Restored the previous version of ${quote(presetName(file))}.` };
  }),

  // The file becomes its own previous version, for `restore` to bring back.
  command("delete", { preset: text }, (instrument, { preset }, context) => {
    const file = instrument.presets.fileToDelete(preset);
    checkIdle(file);
    const follow = (): void => instrument.noteDeletion(file);
    if (context.at === undefined) instrument.leave(deleteInBackground(file).then(follow), context);
    else {
      deleteFile(file);
      follow();
    }
    return { file, message: `Deleted ${quote(presetName(file))}.` };
  }),

  command("presets", {}, (instrument) => ({ presets: instrument.presets.list() })),
  command("rack", {}, (instrument) => ({ rack: writePreset(instrument.patch) })),
  command("status", {}, (instrument) => ({ status: instrument.status() })),
];
