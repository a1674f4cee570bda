// Settings with a mistake in them must not cost the box its sound card, or the screen that would show the mistake.
import fs from "node:fs";
import path from "node:path";
import { DataError, messageOf, type Path } from "../../rack/problems.js";
import { writeInBackground } from "../files/background.js";
import { readDocument } from "../files/io.js";
import {
  conformSettings,
  DEFAULT_SETTINGS,
  isNewerFormat,
  readSettings,
  type Settings,
  settingsFile,
} from "../files/settings.js";
import { stateFolder } from "./last-rack.js";

/** An object reports one unknown key at a time. */
const MOST_ROUNDS = 50;

function drop(value: unknown, [key, ...rest]: Path): void {
  const table = value as Record<string | number, unknown>;
  if (key === undefined) return;
  const inner = table[key];
  const deeper = rest[0] !== undefined && inner instanceof Object && !Array.isArray(inner) && rest[0] in inner;
  if (deeper) drop(inner, rest);
  else delete table[key];
}

function withoutMistakes(home: string): Settings | undefined {
  const { value } = readDocument(settingsFile(home));
  if (isNewerFormat(value)) return undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    try {
      return conformSettings(value);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      for (const problem of error.problems) drop(value, problem.path);
    }
  }
  return undefined;
}

/** The settings, or the nearest thing to them that can be had, with what is wrong. */
export function salvageSettings(home: string): { settings: Settings; problem?: string } {
  const spare = stateFolder(home);
  const sources: [read: () => Settings | undefined, remark: string][] = [
    [() => withoutMistakes(home), "The other settings are in use."],
    [
      () => (fs.existsSync(settingsFile(spare)) ? readSettings(spare) : undefined),
      "The last good settings are in use.",
    ],
  ];
  try {
    return { settings: readSettings(home) };
  } catch (error) {
    for (const [read, remark] of sources) {
      try {
        const settings = read();
        if (settings) return { settings, problem: `${messageOf(error)} ${remark}` };
      } catch {}
    }
    return { settings: DEFAULT_SETTINGS, problem: `${messageOf(error)} The default settings are in use.` };
  }
}

/** Copies the settings file, which has just been read without a fault, for `salvageSettings` to fall back on. */
export async function keepSpareSettings(home: string): Promise<void> {
  const spare = path.join(stateFolder(home), path.basename(settingsFile(home)));
  const [content, kept] = await Promise.all(
    [settingsFile(home), spare].map((file) => fs.promises.readFile(file).catch(() => undefined)),
  );
  if (content && !kept?.equals(content)) await writeInBackground(spare, content).catch(() => {});
}
