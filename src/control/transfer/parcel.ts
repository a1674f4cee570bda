// Packs a preset and the files that it names, for the journey to a box.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { NamedFile } from "../../rack/patch.js";
import { formatJson, writePreset } from "../../rack/preset.js";
import { withFile } from "../files/io.js";
import { filesIn, pathFrom, readSmallFile } from "../files/named-files.js";
import { isPresetFile, type PresetStore } from "../files/preset-store.js";
import { namedFiles } from "../service/origins.js";
import { isPlainPath, type SentFile } from "./protocol.js";

export interface Parcel {
  readonly files: SentFile[];
  readonly warnings: readonly string[];
}

/** Refuses a preset that would not play. `onNeed` hears of each file that it names, even then. */
export function pack(store: PresetStore, file: string, onNeed: (file: string) => void = () => {}): Parcel {
  const folder = path.resolve(path.dirname(file));
  const contents = new Map<string, Uint8Array>();
  const open = filesIn(folder, (named, largestKilobytes) => {
    onNeed(named);
    const content = readSmallFile(named, largestKilobytes);
    contents.set(named, content);
    return content;
  });
  const { patch, warnings } = store.openFile(file, open);
  const name = path.basename(isPresetFile(path.basename(file)) ? file : store.fileFor(path.basename(file)));

  const sent = new Map<string, Uint8Array>();
  let moved = false;
  // A file from outside the preset's folder gets a place inside, under a name that no other file's content can have.
  const place = (named: NamedFile): string => {
    const content = contents.get(named.path) ?? new Uint8Array();
    let where = pathFrom(folder, named);
    if (!named.relative || !isPlainPath(where)) {
      const hash = createHash("sha256").update(content).digest("hex").slice(0, 8);
      where = `files/${hash}-${path.basename(named.path).replace(/[^\p{L}\p{N} ._-]/gu, "_")}`;
      moved = true;
    }
    sent.set(where, content);
    return where;
  };
  namedFiles(patch).forEach(place);
  // Otherwise it goes byte for byte, comments and all.
  const preset = moved
    ? Buffer.from(`${formatJson(writePreset(patch, place))}\n`)
    : withFile(file, "read", () => fs.readFileSync(file));
  const files = [[name, preset] as const, ...sent];
  return { files: files.map(([path, bytes]) => ({ path, content: Buffer.from(bytes).toString("base64") })), warnings };
}
