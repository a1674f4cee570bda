import { createRequire } from "node:module";
import type * as Koffi from "koffi";

export type NativeLibrary = ReturnType<typeof Koffi.load>;

/** Loaded on demand, and it throws on a platform that koffi has no binary for. */
export function koffi(): typeof Koffi {
  return createRequire(import.meta.url)("koffi");
}

const C_LIBRARIES: Partial<Record<NodeJS.Platform, string>> = { linux: "libc.so.6", darwin: "libSystem.B.dylib" };

/** The C library, where there is one whose constants we know. */
export function loadLibc(): NativeLibrary | undefined {
  const name = C_LIBRARIES[process.platform];
  try {
    return name ? koffi().load(name) : undefined;
  } catch {
    return undefined;
  }
}
