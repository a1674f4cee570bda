import fs from "node:fs";
import path from "node:path";
import { moduleLibrary } from "../../engine/catalog.js";
import { packageFile } from "../../paths.js";
import { JsonDocument } from "../../rack/document.js";
import type { FileOpener } from "../../rack/library.js";
import type { Limits } from "../../rack/limits.js";
import { matchName, printable, quote, suggest } from "../../rack/names.js";
import type { Patch } from "../../rack/patch.js";
import { formatJson, presetWarnings, readPreset, writePreset } from "../../rack/preset.js";
import { refuse } from "../../rack/problems.js";
import { JSON_EXTENSION, readDocument, withFile } from "./io.js";
import { filesIn, pathFrom } from "./named-files.js";
import { previousFolder, previousOf, saveFile } from "./versions.js";

const LONGEST_NAME_BYTES = 120;

export interface PresetEntry {
  /** The file's name without its extension. */
  readonly name: string;
  readonly file: string;
  readonly factory: boolean;
}

export interface LoadedPreset {
  readonly patch: Patch;
  /** Each with its file and line. */
  readonly warnings: readonly string[];
  readonly file?: string | undefined;
  /** It has edits that its file lacks. */
  readonly edited?: boolean | undefined;
}

export const isPresetFile = (name: string): boolean => JSON_EXTENSION.test(name) && !name.startsWith(".");

export const isFactoryFile = (file: string): boolean => path.dirname(file) === packageFile("presets");

export const presetName = (file: string): string => path.basename(file).replace(JSON_EXTENSION, "");

/** A patch as the content of a file in `folder`. */
export function presetText(patch: Patch, folder: string): string {
  return `${formatJson(writePreset(patch, (named) => pathFrom(folder, named)))}\n`;
}

/** Whether a user's text can name a file that is visible, and stays in its folder. */
export function isFileName(stem: string): boolean {
  const unsafe = /^\.|[/\\]/.test(stem) || printable(stem) !== stem;
  return !unsafe && stem.trim() !== "" && Buffer.byteLength(stem) <= LONGEST_NAME_BYTES;
}

function entriesIn(folder: string, factory: boolean): PresetEntry[] {
  let files: string[];
  try {
    files = fs.readdirSync(folder);
  } catch {
    return [];
  }
  return files.filter(isPresetFile).map((file) => ({ name: presetName(file), file: path.join(folder, file), factory }));
}

/**
 * Checks a preset that has been read from anywhere. Without a name of its own it gets `name`. The paths of the files
 * that it names start from a folder, unless an opener is given in its place.
 */
export function openPreset(
  document: JsonDocument,
  name: string,
  limits: Limits,
  files: string | FileOpener,
): LoadedPreset {
  const open = typeof files === "string" ? filesIn(files) : files;
  const patch = document.read((value) => readPreset(value, moduleLibrary(), limits, open));
  const warnings = presetWarnings(patch).map((warning) => document.describe(warning));
  return { patch: patch.name ? patch : { ...patch, name }, warnings };
}

/** The user's presets, in `presets/` under the home folder, and the factory's, which those of the same name hide. */
export class PresetStore {
  readonly folder: string;

  constructor(
    home: string,
    private readonly limits: Limits,
  ) {
    this.folder = path.join(home, "presets");
  }

  /** In order of name. */
  list(): PresetEntry[] {
    const entries = [...entriesIn(packageFile("presets"), true), ...entriesIn(this.folder, false)];
    const visible = new Map(entries.map((entry) => [entry.name, entry]));
    return [...visible.values()].sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1));
  }

  /** Finds a preset by path or by name. Paths are relative to `directory`; without one, only names are taken. */
  locate(preset: string, directory?: string): string {
    if (directory !== undefined) {
      const file = directory === "." ? preset : path.resolve(directory, preset);
      const found = fs.existsSync(file) && !fs.statSync(file).isDirectory();
      if (found || path.basename(preset) !== preset) return file;
    }
    const entries = this.list();
    const names = entries.map(({ name }) => name);
    const name = preset.replace(JSON_EXTENSION, "");
    const entry = entries[names.indexOf(matchName(name, names) ?? "")];
    return (
      entry?.file ??
      refuse(`There is no preset ${directory ? "or file " : ""}${quote(preset)}. ${suggest(name, names)}`)
    );
  }

  open(preset: string, directory?: string): LoadedPreset {
    return this.openFile(this.locate(preset, directory));
  }

  openFile(file: string, open = filesIn(path.dirname(file))): LoadedPreset {
    const document = readDocument(file, this.limits);
    return { ...openPreset(document, presetName(file), this.limits, open), file: path.resolve(file) };
  }

  /** Where a preset of this name is saved. No name leads out of the folder. */
  fileFor(name: string): string {
    const stem = name.replace(JSON_EXTENSION, "");
    if (!isFileName(stem)) {
      refuse(`${quote(name)} cannot name a preset. Keep it short, without slashes or a leading dot.`);
    }
    return (
      entriesIn(this.folder, false).find((entry) => entry.name === stem)?.file ?? path.join(this.folder, `${stem}.json`)
    );
  }

  /** The file of one of the user's presets. Only its exact name will do, as a near miss might be another's. */
  fileToDelete(name: string): string {
    const own = entriesIn(this.folder, false);
    // A file "a.json.json" is listed as "a.json", and must not be taken for "a".
    const stem = own.some((entry) => entry.name === name) ? name : presetName(this.fileFor(name));
    const [entry, twin] = own.filter((entry) => entry.name === stem);
    if (!entry) {
      if (this.list().some((entry) => entry.name === stem)) {
        refuse(`${quote(stem)} is a factory preset, and cannot be deleted.`);
      }
      const names = own.map((entry) => entry.name);
      refuse(`You have no preset ${quote(stem)}. ${names.length > 0 ? suggest(stem, names) : ""}`.trim());
    }
    if (twin) refuse(`${printable(entry.file)} and ${printable(twin.file)} have the same name. Rename one first.`);
    // This refuses a name by which it could not be restored.
    return this.fileFor(path.basename(entry.file));
  }

  /** The user's presets of which only the previous version is left, each at its old place. The latest comes first. */
  deleted(): PresetEntry[] {
    const keptMs = ({ file }: PresetEntry): number => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const present = new Set(entriesIn(this.folder, false).map(({ name }) => name));
    return entriesIn(previousFolder(this.folder), false)
      .filter(({ name }) => !present.has(name))
      .sort((a, b) => keptMs(b) - keptMs(a))
      .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index)
      .map((entry) => ({ ...entry, file: path.join(this.folder, path.basename(entry.file)) }));
  }

  /** As `fileFor`, but a deleted preset gets the extension that it had. */
  fileToRestore(name: string): string {
    const file = this.fileFor(name);
    return this.deleted().find((entry) => entry.name === presetName(file))?.file ?? file;
  }

  save(patch: Patch, file: string): void {
    saveFile(file, presetText(patch, path.dirname(file)));
  }

  /** The content that the last save or deletion of one of the user's presets replaced, if it is a preset that can be played. */
  previous(file: string): Uint8Array {
    const kept = previousOf(file);
    if (!fs.existsSync(kept)) refuse(`No save has replaced a version of ${quote(presetName(file))}.`);
    const content = withFile(kept, "read", () => fs.readFileSync(kept));
    openPreset(new JsonDocument(content, kept, this.limits), "", this.limits, this.folder);
    return content;
  }
}
