// Systems made of a few files in a scratch folder.
import fs from "node:fs";
import path from "node:path";
import { Root } from "../../../src/control/system/root.js";
import { scratchFolder } from "../../support/rack.js";

export const CONFIG = "/boot/firmware/config.txt";
export const STOCK_CONFIG = "dtparam=audio=on\ndtoverlay=vc4-kms-v3d\n[cm4]\notg_mode=1\n";

/** `null` takes a file away. */
export type Files = Record<string, string | Buffer | null>;

export function fill(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (content === null) fs.rmSync(file, { recursive: true, force: true });
    else fs.writeFileSync(file, content);
  }
  return folder;
}

export const fakeRoot = (files: Files = {}) => new Root(fill(scratchFolder(), files));

/** Enough of each entry to notice that it has been written again, even with the same bytes. */
export function snapshot(folder: string) {
  const entries = (fs.readdirSync(folder, { recursive: true }) as string[]).map((name) => {
    const { ino, mode, size, mtimeMs } = fs.lstatSync(path.join(folder, name));
    return [name, [ino, mode, size, mtimeMs].join()];
  });
  return Object.fromEntries(entries);
}
