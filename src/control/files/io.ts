// Reading and writing users' files, with errors in plain words.
import fs from "node:fs";
import path from "node:path";
import { checkSize, JsonDocument } from "../../rack/document.js";
import { DEFAULT_LIMITS, type Limits, MEGABYTE, type SizeLimit } from "../../rack/limits.js";
import { printable } from "../../rack/names.js";
import { messageOf, UserError } from "../../rack/problems.js";

export const JSON_EXTENSION = /\.jsonc?$/i;

const CAUSES: Record<string, string> = {
  ENOENT: "There is no such file or folder.",
  ENOTDIR: "Part of the path is not a folder.",
  EISDIR: "It is a folder, not a file.",
  EACCES: "Permission is denied.",
  EPERM: "Permission is denied.",
  ENOSPC: "The disk is full.",
  EDQUOT: "The disk is full.",
  EROFS: "The disk is read-only.",
  ENAMETOOLONG: "The name is too long.",
  EIO: "The disk reported an error.",
};

/** Turns an error of the file system into one for the user. `action` is a verb, such as "read". */
export function fileError(error: unknown, file: string, action: string): UserError {
  if (error instanceof UserError) return error;
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? printable(messageOf(error));
  return new UserError(`${printable(file)}: Cannot ${action} it. ${cause}`, { cause: error });
}

/** Runs a file operation, and explains its failure. */
export function withFile<T>(file: string, action: string, operate: () => T): T {
  try {
    return operate();
  } catch (error) {
    throw fileError(error, file, action);
  }
}

/** It stops at the size limit, even if the file is endless. */
export function readLimited(file: string, limits: Limits, limit?: SizeLimit): Buffer {
  return withFile(file, "read", () => {
    const descriptor = fs.openSync(file, "r");
    try {
      const chunks: Buffer[] = [];
      for (let size = 0; ; ) {
        const chunk = Buffer.allocUnsafe(MEGABYTE / 16);
        const count = fs.readSync(descriptor, chunk);
        if (count === 0) return Buffer.concat(chunks);
        size += count;
        checkSize(size, file, limits, limit);
        chunks.push(chunk.subarray(0, count));
      }
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** Reads a JSON file as people save them. */
export function readDocument(file: string, limits: Limits = DEFAULT_LIMITS): JsonDocument {
  return new JsonDocument(readLimited(file, limits), file, limits);
}

export function syncFolder(folder: string): void {
  const descriptor = fs.openSync(folder, "r");
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

let temporaries = 0;

/** Hidden, so that nothing takes it for a preset, and marked with its writer, so that `clearLeftovers` knows it. */
export function temporaryFor(file: string): string {
  return path.join(path.dirname(file), `.golem-${process.pid}-${++temporaries}.tmp`);
}

/** The folders whose entries a write has changed, given the first one that had to be made for it. */
export function foldersToSync(folder: string, firstMade: string | undefined): string[] {
  if (process.platform === "win32") return [];
  const above = path.dirname(folder);
  if (firstMade === undefined || above === folder) return [folder];
  return [folder, ...foldersToSync(above, folder === firstMade ? undefined : firstMade)];
}

/** Whenever the power goes, the file is either as it was or as it should be. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const folder = path.resolve(path.dirname(file));
  const temporary = temporaryFor(file);
  withFile(file, "write", () => {
    const made = fs.mkdirSync(folder, { recursive: true });
    try {
      fs.writeFileSync(temporary, content, { flush: true });
      fs.renameSync(temporary, file);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
    foldersToSync(folder, made).forEach(syncFolder);
  });
}

/** A power cut does not bring the file back. */
export function removeDurably(file: string): void {
  withFile(file, "delete", () => {
    fs.unlinkSync(file);
    foldersToSync(path.dirname(file), undefined).forEach(syncFolder);
  });
}
