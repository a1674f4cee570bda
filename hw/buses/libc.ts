// The system calls that Node lacks. Tests put a model of the kernel in their place.
import fs from "node:fs";
import { createRequire } from "node:module";
import { getSystemErrorName } from "node:util";
import type * as Koffi from "koffi";
import { printable } from "../../src/rack/names.js";
import { messageOf, UserError } from "../../src/rack/problems.js";

/** A call that fails throws an error with a `code`, such as "ENOENT". */
export interface Libc {
  list(folder: string): string[];
  open(file: string): number;
  close(descriptor: number): void;
  ioctl(descriptor: number, request: number, argument: Buffer): void;
  /** Reads what is there, and returns 0 rather than wait. */
  readNow(descriptor: number, into: Buffer): number;
  /** Of a buffer from `fixedBuffer`, for a structure that points to it. */
  addressOf(buffer: Buffer): bigint;
}

const O_RDWR = 2;
const O_CLOEXEC = 0x80000;
const POLLIN = 1;

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Zeroed memory outside the collector's heap, so that it never moves. */
export const fixedBuffer = (bytes: number): Buffer => Buffer.from(new ArrayBuffer(bytes));

/** Native packages are loaded when first needed, as some can be loaded by only one thread of a process. */
export function loadPackage<T>(name: string): T {
  try {
    return createRequire(import.meta.url)(name);
  } catch (error) {
    const cause = printable(messageOf(error).split("\n")[0] ?? "");
    throw new UserError(
      `The package "${name}" could not be loaded (${cause}). Install "build-essential", then run "npm ci" again.`,
    );
  }
}

export function requireLinux(what: string): void {
  if (process.platform !== "linux") throw new UserError(`${what} needs Linux. On this machine, use "--board sim".`);
}

/** Explains why a device could not be opened. `missing` says how to make it appear. */
export function deviceError(error: unknown, file: string, group: string, missing: string): UserError {
  if (error instanceof UserError) return error;
  const code = codeOf(error);
  if (code === "ENOENT") return new UserError(`${file} is missing. ${missing}`);
  if (code !== "EACCES" && code !== "EPERM") return new UserError(`${file}: ${printable(messageOf(error))}`);
  return new UserError(`${file}: Permission is denied. Run "sudo usermod -aG ${group} $USER", and log in again.`);
}

export function loadLibc(): Libc {
  requireLinux("A real board");
  const koffi = loadPackage<typeof Koffi>("koffi");
  const libc = koffi.load("libc.so.6");
  const open = libc.func("int open(const char *, int)");
  const close = libc.func("int close(int)");
  const ioctl = libc.func("int ioctl(int, unsigned long, void *)");
  const poll = libc.func("int poll(void *, unsigned long, int)");
  const read = libc.func("long read(int, void *, size_t)");
  const watched = new Int32Array(new ArrayBuffer(8));

  const checked = (result: number, call: string): number => {
    if (result >= 0) return result;
    const code = getSystemErrorName(-koffi.errno());
    throw Object.assign(new Error(`${call} failed with ${code}.`), { code });
  };
  return {
    list: (folder) => fs.readdirSync(folder),
    open: (file) => checked(open(file, O_RDWR | O_CLOEXEC), "open"),
    close: (descriptor) => void close(descriptor),
    ioctl: (descriptor, request, argument) => void checked(ioctl(descriptor, request, argument), "ioctl"),
    readNow(descriptor, into) {
      watched[0] = descriptor;
      watched[1] = POLLIN;
      return poll(watched, 1, 0) > 0 ? checked(Number(read(descriptor, into, into.length)), "read") : 0;
    },
    addressOf: (buffer) => koffi.address(buffer),
  };
}
