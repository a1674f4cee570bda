// Saving or deleting a user's file keeps the version that it replaces, in `.previous/` beside it.
import fs from "node:fs";
import path from "node:path";
import { inTurn, removeFile, replaceFile } from "./background.js";
import { removeDurably, withFile, writeAtomically } from "./io.js";

type Content = string | Uint8Array;

export const previousFolder = (folder: string): string => path.join(folder, ".previous");

export function previousOf(file: string): string {
  return path.join(previousFolder(path.dirname(file)), path.basename(file));
}

function contentOf(file: string, action: string): Buffer | undefined {
  return withFile(file, action, () =>
    fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined,
  );
}

/** An empty file displaces nothing. */
function writesToKeep(file: string, old: Buffer | undefined): [string, Content][] {
  return old?.some((byte) => byte !== 0) ? [[previousOf(file), old]] : [];
}

/** The old version goes first, so that no moment is without it. The same content again displaces nothing. */
function writesFor(file: string, content: Content): [string, Content][] {
  const old = contentOf(file, "write");
  return old?.equals(Buffer.from(content)) ? [] : [...writesToKeep(file, old), [file, content]];
}

/** Returns whether the file has changed. */
export function saveFile(file: string, content: Content): boolean {
  const writes = writesFor(file, content);
  for (const write of writes) writeAtomically(...write);
  return writes.length > 0;
}

/** Content that depends on the file is given as a function, which is called once earlier writes are done. */
export function saveInBackground(file: string, content: Content | (() => Content)): Promise<void> {
  return inTurn(file, async () => {
    const writes = writesFor(file, typeof content === "function" ? content() : content);
    for (const write of writes) await replaceFile(...write);
  });
}

/** The file goes only once its copy is safe. Of a link, the content is kept and only the link goes. */
export function deleteFile(file: string): void {
  for (const write of writesToKeep(file, contentOf(file, "delete"))) writeAtomically(...write);
  removeDurably(file);
}

export function deleteInBackground(file: string): Promise<void> {
  return inTurn(file, async () => {
    for (const write of writesToKeep(file, contentOf(file, "delete"))) await replaceFile(...write);
    await removeFile(file);
  });
}
