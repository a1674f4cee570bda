// Running programs, and keeping what is slow to make.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT = fileURLToPath(new URL("../../..", import.meta.url));
export const CACHE = path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache"), "golem-rack", "kernel");

/** Debian keeps mke2fs and depmod off an ordinary user's path. */
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };

/** Returns what the program printed, which is shown only if it fails. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { env, encoding: "utf8", maxBuffer: 1e8, ...options });
  if (result.status === 0) return result.stdout;
  throw new Error(`${command} ${args.join(" ")} failed:\n${result.error ?? result.stdout + result.stderr}`);
}

export const sha256 = (content) => createHash("sha256").update(content).digest("hex");

export function emptyFolder(folder) {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  return folder;
}

/** A folder of the cache, which `make` fills unless it was already made from the same `recipe`. */
export function cached(name, recipe, make) {
  const folder = path.join(CACHE, name);
  const stamp = path.join(folder, "stamp");
  const wanted = sha256(JSON.stringify([recipe, String(make)]));
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === wanted) return folder;
  console.log(`# Making ${name}, once`);
  make(emptyFolder(folder));
  fs.writeFileSync(stamp, wanted);
  return folder;
}
