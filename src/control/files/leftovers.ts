import fs from "node:fs/promises";
import path from "node:path";

/** As `temporaryFor` names them. */
const TEMPORARY = /^\.golem-(\d+)-\d+\.tmp$/;
/** No write takes this long. A number that an earlier boot gave to the writer may belong to another process now. */
const ABANDONED_MS = 10 * 60_000;
/** Down to `presets/banks/.previous/`. */
const DEPTH = 3;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

async function isAbandoned(file: string, pid: number): Promise<boolean> {
  const { mtimeMs } = await fs.stat(file);
  if (pid === process.pid) return mtimeMs < performance.timeOrigin;
  return !isRunning(pid) || Math.abs(Date.now() - mtimeMs) > ABANDONED_MS;
}

/** Removes the temporary files of writes that were cut short. What cannot be removed does no harm, and is left. */
export async function clearLeftovers(folder: string, depth = DEPTH): Promise<void> {
  for (const entry of await fs.readdir(folder, { withFileTypes: true }).catch(() => [])) {
    const file = path.join(folder, entry.name);
    const pid = TEMPORARY.exec(entry.name)?.[1];
    if (entry.isDirectory() && depth > 0) await clearLeftovers(file, depth - 1);
    else if (pid && (await isAbandoned(file, Number(pid)).catch(() => false))) await fs.rm(file).catch(() => {});
  }
}
