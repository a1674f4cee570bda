// An installation is a list of changes, worked out before any is made. What is already right is not on it.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { printable } from "../../../rack/names.js";
import { UserError } from "../../../rack/problems.js";
import { withFile, writeAtomically } from "../../files/io.js";
import type { Root } from "../root.js";

export interface Change {
  /** In the imperative. */
  readonly what: string;
  /** Lines to show under it. */
  readonly details?: readonly string[];
  make(): void;
}

export interface Plan {
  readonly changes: readonly Change[];
  /** What is left for the user to do, or to know. */
  readonly notes: readonly string[];
}

/** A program that fails is a `UserError`. */
export type Runner = (program: string, ...args: string[]) => void;

export const runProgram: Runner = (program, ...args) => {
  const { status, error, stderr } = spawnSync(program, args, { encoding: "utf8", stdio: ["ignore", "ignore", "pipe"] });
  if (status === 0) return;
  const cause = error ? `Cannot run it: ${error.message}` : stderr.trim().replaceAll("\n", " ");
  throw new UserError(printable(`"${[program, ...args].join(" ")}" failed. ${cause}`));
};

export interface Target {
  readonly root: Root;
  /** Whether its systemd is running, which it is not in a folder or a chroot. */
  readonly booted: boolean;
  readonly run: Runner;
}

export function command({ run }: Target, what: string, program: string, ...args: string[]): Change {
  return { what, make: () => run(program, ...args) };
}

export function put(root: Root, file: string, content: string, details: readonly string[] = []): Change[] {
  if (root.read(file) === content) return [];
  const make = (): void => writeAtomically(root.locate(file), Buffer.from(content, "latin1"));
  return [{ what: `${root.has(file) ? "Update" : "Write"} ${file}`, details, make }];
}

export function link(root: Root, file: string, target: string, what: string): Change[] {
  if (root.linkTarget(file) === target) return [];
  const make = (): void =>
    withFile(file, "write", () => {
      const entry = root.locateEntry(file);
      fs.mkdirSync(path.dirname(entry), { recursive: true });
      fs.rmSync(entry, { force: true });
      fs.symlinkSync(target, entry);
    });
  return [{ what, make }];
}

export function remove(root: Root, file: string): Change[] {
  if (!root.hasEntry(file)) return [];
  const make = (): void =>
    withFile(file, "remove", () => fs.rmSync(root.locateEntry(file), { recursive: true, force: true }));
  return [{ what: `Remove ${file}`, make }];
}

/** Whatever the mask of the user who ran it, the service has to be able to read what is written. */
export function carryOut(changes: readonly Change[], announce: (change: Change) => void): void {
  const mask = process.umask(0o022);
  try {
    for (const change of changes) {
      announce(change);
      change.make();
    }
  } finally {
    process.umask(mask);
  }
}
