// Reads files, so a page gets these from the panel's server.
import * as v from "valibot";
import { readDocument } from "../../control/files/io.js";
import type { PresetEntry } from "../../control/files/preset-store.js";

const described = v.object({ description: v.optional(v.string(), "") });

/** By name. Users' presets are left unread, as they may be many, large or broken. */
export function factoryDescriptions(presets: readonly PresetEntry[]): Record<string, string> {
  const read = (file: string): string => readDocument(file).read((preset) => v.parse(described, preset).description);
  return Object.fromEntries(presets.filter(({ factory }) => factory).map(({ name, file }) => [name, read(file)]));
}
