// Saving a user's file keeps the version that it replaces, in `.previous/` beside it.
import fs from "node:fs";
import path from "node:path";
import { inTurn, replaceFile } from "./background.js";
import { withFile, writeAtomically } from "./io.js";

type Content = string | Uint8Array;

export function previousOf(file: string): string {
  return path.join(path.dirname(file), ".previous", path.basename(file));
}

/** The old version goes first, so that no moment is without it. An empty file, or the same again, displaces nothing. */
function writesFor(file: string, content: Content): [string, Content][] {
  const old = withFile(file, "write", () =>
    fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined,
  );
  const write: [string, Content] = [file, content];
  if (old?.equals(Buffer.from(content))) return [];
  return old?.some((byte) => byte !== 0) ? [[previousOf(file), old], write] : [write];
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
