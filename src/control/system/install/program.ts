// The service runs a copy of the program. So it needs nothing from a home folder, which it may not read, and neither
// "git pull" nor "npm update" changes an instrument before its owner says so.
import fs from "node:fs";
import path from "node:path";
import { printable } from "../../../rack/names.js";
import { UserError } from "../../../rack/problems.js";
import { withFile } from "../../files/io.js";
import { LAUNCHER, PROGRAM } from "../places.js";
import type { Root } from "../root.js";
import { type Change, put, type Runner, type Target } from "./changes.js";
import { filesUnder, takeInventory } from "./inventory.js";

/** The package's folder, and the Node that its addons were built for. */
export interface Source {
  readonly folder: string;
  readonly node: string;
}

const NODE = "node";
const MAIN = "dist/src/cli/main.js";
/** Beside the program while it is being replaced. */
export const LEFTOVERS = [`${PROGRAM}.new`, `${PROGRAM}.old`] as const;

const LAUNCHER_MARK = '# Written by "golem install".';
const LAUNCHER_TEXT = `#!/bin/sh\n${LAUNCHER_MARK}\nexec ${PROGRAM}/${NODE} ${PROGRAM}/${MAIN} "$@"\n`;

const everyoneReaches = (file: string): boolean =>
  file === "/" || ((fs.statSync(file).mode & 0o001) !== 0 && everyoneReaches(path.dirname(file)));

/** The system's Node is linked to, and so gets its updates. Any other may be out of reach, or gone tomorrow. */
export const isSystemNode = (node: string): boolean => node.startsWith("/usr/") && everyoneReaches(node);

/** The DSP's machine code is made anew for each copy. */
const isCompared = (file: string): boolean => !/^dist\/[^/]+\.code(\.tmp)?$/.test(file);

function isCopyOf(files: ReadonlyMap<string, string>, folder: string): boolean {
  const present = filesUnder(folder).filter(isCompared);
  const isSame = (file: string, source = files.get(file)): boolean =>
    source !== undefined && fs.readFileSync(source).equals(fs.readFileSync(path.join(folder, file)));
  return present.length === [...files.keys()].filter(isCompared).length && present.every((file) => isSame(file));
}

/** A package that was built elsewhere has no machine code for this processor. Without it, a start only takes longer. */
function precompile(run: Runner, folder: string): void {
  try {
    run(path.join(folder, NODE), path.join(folder, "dist/src/build/precompile.js"));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

function copy(files: ReadonlyMap<string, string>, folder: string): void {
  for (const [file, source] of files) {
    const copied = path.join(folder, file);
    withFile(source, `copy to ${PROGRAM} from`, () => {
      fs.mkdirSync(path.dirname(copied), { recursive: true });
      // Not copyFile, which would hand the copy to the source's owner and keep its mode.
      fs.writeFileSync(copied, fs.readFileSync(source), { mode: fs.statSync(source).mode & 0o100 ? 0o755 : 0o644 });
    });
  }
}

export function programChanges({ root, booted, run }: Target, source: Source): Change[] {
  const files = withFile(source.folder, "read", () => takeInventory(source.folder));
  const linked = isSystemNode(source.node) ? source.node : undefined;
  if (!linked) files.set(NODE, source.node);
  const folder = root.locateEntry(PROGRAM);
  const isCurrent = (): boolean => root.linkTarget(`${PROGRAM}/${NODE}`) === linked && isCopyOf(files, folder);
  if (withFile(PROGRAM, "read", isCurrent)) return [];

  const [fresh, old] = [root.locateEntry(LEFTOVERS[0]), root.locateEntry(LEFTOVERS[1])];
  const tidy = (): void => {
    for (const leftover of [fresh, old]) fs.rmSync(leftover, { recursive: true, force: true });
  };
  // The old program gives way only to one that is whole, runs, and would outlast a power cut.
  const replace = (): void => {
    tidy();
    try {
      copy(files, fresh);
      if (linked) fs.symlinkSync(linked, path.join(fresh, NODE));
      if (booted) {
        run(path.join(fresh, NODE), path.join(fresh, MAIN), "--version");
        precompile(run, fresh);
        run("sync", "--file-system", fresh);
      }
      if (root.hasEntry(PROGRAM)) fs.renameSync(folder, old);
      fs.renameSync(fresh, folder);
    } finally {
      tidy();
    }
  };
  const details = [`from ${source.folder}`, `with ${linked ? "a link to" : "a copy of"} ${source.node}`].map(printable);
  return [{ what: `Copy the program to ${PROGRAM}`, details, make: () => withFile(PROGRAM, "write", replace) }];
}

export const hasLauncher = (root: Root): boolean => root.read(LAUNCHER)?.includes(LAUNCHER_MARK) ?? false;

/**
 * `golem` has to be on the path that ssh and sudo use. If npm has put it there, that one stays: hiding it would make
 * the next "sudo golem install" run the old version.
 */
export function launcherChanges(root: Root): Change[] {
  const isNpms = (file: string): boolean => root.has(file) && !root.read(file)?.includes(LAUNCHER_MARK);
  if ([LAUNCHER, "/usr/bin/golem"].some(isNpms)) return [];
  return put(root, LAUNCHER, LAUNCHER_TEXT).map((change) => ({
    ...change,
    make: () =>
      withFile(LAUNCHER, "write", () => {
        // It may be a link that npm left, to a package that has gone.
        fs.rmSync(root.locateEntry(LAUNCHER), { force: true });
        change.make();
        fs.chmodSync(root.locate(LAUNCHER), 0o755);
      }),
  }));
}
