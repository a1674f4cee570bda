import * as v from "valibot";
import { dictionary } from "../../rack/shapes.js";
import { conformSettings, writeSettings, writeSettingsInBackground } from "../files/settings.js";
import { type Command, command } from "./command.js";

const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Tables are merged key by key, and `null` returns a key to its default. */
function merge(base: unknown, changes: unknown): unknown {
  if (!isTable(changes)) return changes ?? undefined;
  const before = isTable(base) ? base : {};
  return {
    ...before,
    ...Object.fromEntries(Object.entries(changes).map(([key, value]) => [key, merge(before[key], value)])),
  };
}

export const settingsCommands: Command[] = [
  // Answers with the settings, after making and storing any `changes`. A score's changes last for its render only.
  command("settings", { changes: v.optional(dictionary(v.unknown())) }, (instrument, { changes }, { at, defer }) => {
    if (changes) {
      instrument.settings = conformSettings(merge(instrument.settings, changes));
      instrument.emit("settings", instrument.settings);
      if (defer) defer(writeSettingsInBackground(instrument.home, instrument.settings));
      else if (at === undefined) writeSettings(instrument.home, instrument.settings);
    }
    return { settings: instrument.settings };
  }),
];
