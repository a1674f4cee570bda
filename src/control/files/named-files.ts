// The files that modules name in their `config`.
import fs from "node:fs";
import path from "node:path";
import { readDx7Bank } from "../../rack/dx7-bank.js";
import type { FileOpener } from "../../rack/library.js";
import type { FileFormat } from "../../rack/module-spec.js";
import { printable } from "../../rack/names.js";
import type { NamedFile } from "../../rack/patch.js";
import { DataError, refuse } from "../../rack/problems.js";
import { fileError } from "./io.js";

const FORMATS: Record<FileFormat, { read(file: Uint8Array): Uint8Array; largestKilobytes: number }> = {
  "dx7-bank": { read: readDx7Bank, largestKilobytes: 256 },
};

/** A device or a pipe is not even opened: that alone could block, or set something off. */
export function readSmallFile(file: string, largestKilobytes: number): Uint8Array {
  const stats = fs.statSync(file);
  if (!stats.isFile()) refuse(stats.isDirectory() ? "It is a folder, not a file." : "It is not an ordinary file.");
  if (stats.size > largestKilobytes * 1024)
    refuse(`It is over ${largestKilobytes} kB, so it cannot be the right file.`);
  const bytes = new Uint8Array(stats.size);
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
  try {
    return bytes.subarray(0, fs.readSync(descriptor, bytes));
  } finally {
    fs.closeSync(descriptor);
  }
}

type Fetch = (file: string, largestKilobytes: number) => Uint8Array;

function readContent(file: string, format: FileFormat, fetch: Fetch): Uint8Array {
  const { read, largestKilobytes } = FORMATS[format];
  try {
    return read(fetch(file, largestKilobytes));
  } catch (error) {
    const shown = error instanceof DataError ? `${printable(file)}: ${error.message}` : undefined;
    return refuse(shown ?? fileError(error, file, "read").message);
  }
}

/** Opens files by paths relative to a folder, each of them once. `fetch` gets their bytes. */
export function filesIn(folder: string, fetch: Fetch = readSmallFile): FileOpener {
  const contents = new Map<string, Uint8Array>();
  return (written, format) => {
    // A preset that was written on Windows plays on the box too.
    const file = path.resolve(folder, written.replaceAll("\\", "/"));
    const key = `${format} ${file}`;
    const content = contents.get(key) ?? readContent(file, format, fetch);
    contents.set(key, content);
    return { path: file, relative: !path.isAbsolute(written), content };
  };
}

/** How a preset in `folder` names a file, so that it is found from there. */
export function pathFrom(folder: string, file: NamedFile): string {
  return file.relative ? path.relative(folder, file.path).replaceAll(path.sep, "/") : file.path;
}
