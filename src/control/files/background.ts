// Writing without holding up the control thread: an SD card can take seconds over one fsync.
import fs from "node:fs/promises";
import path from "node:path";
import { fileError, foldersToSync, temporaryFor } from "./io.js";

const queues = new Map<string, Promise<unknown>>();

/** Runs the jobs on one file in the order in which they were given. */
export function inTurn(file: string, job: () => Promise<void>): Promise<void> {
  const done = (queues.get(file) ?? Promise.resolve()).then(job);
  const over = done
    .catch(() => {})
    .then(() => {
      if (queues.get(file) === over) queues.delete(file);
    });
  queues.set(file, over);
  return done;
}

export const isBeingWritten = (file: string): boolean => queues.has(file);

export async function writesDone(): Promise<void> {
  while (queues.size > 0) await Promise.all(queues.values());
}

async function sync(file: string, content?: string | Uint8Array): Promise<void> {
  const handle = await fs.open(file, content === undefined ? "r" : "w");
  try {
    if (content !== undefined) await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Returns the first folder that it had to make. Node's own recursive one calls a full or read-only disk "missing". */
async function makeFolder(folder: string): Promise<string | undefined> {
  const above = path.dirname(folder);
  if (above === folder || (await fs.stat(folder).catch(() => undefined))) return undefined;
  const first = await makeFolder(above);
  await fs.mkdir(folder).catch((error) => {
    if (error.code !== "EEXIST") throw error;
  });
  return first ?? folder;
}

/** The steps of `writeAtomically`. The caller sees to it that it is this file's turn. */
export async function replaceFile(file: string, content: string | Uint8Array): Promise<void> {
  const folder = path.resolve(path.dirname(file));
  const temporary = temporaryFor(file);
  try {
    const made = await makeFolder(folder);
    await sync(temporary, content);
    await fs.rename(temporary, file);
    for (const changed of foldersToSync(folder, made)) await sync(changed);
  } catch (error) {
    await fs.rm(temporary, { force: true }).catch(() => {});
    throw fileError(error, file, "write");
  }
}

/** The steps of `removeDurably`. The caller sees to it that it is this file's turn. */
export async function removeFile(file: string): Promise<void> {
  try {
    await fs.unlink(file);
    for (const changed of foldersToSync(path.dirname(file), undefined)) await sync(changed);
  } catch (error) {
    throw fileError(error, file, "delete");
  }
}

/** As `writeAtomically`, on Node's pool of threads. */
export function writeInBackground(file: string, content: string | Uint8Array): Promise<void> {
  return inTurn(file, () => replaceFile(file, content));
}
