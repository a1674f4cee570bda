import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { BACKENDS, MOST_PERIOD_FRAMES, MOST_PERIODS } from "../../engine/audio/device.js";
import { BLOCK_SIZE, DEFAULT_SAMPLE_RATE, HIGHEST_SAMPLE_RATE, LOWEST_SAMPLE_RATE } from "../../engine/dsp.js";
import { DEFAULT_LIMITS } from "../../rack/limits.js";
import { formatJson } from "../../rack/preset.js";
import { conform, flag, formatVersion, number, oneOf, shape, text, whole } from "../../rack/shapes.js";
import { isTable, overlay } from "../../rack/tables.js";
import { midiShape } from "../midi/settings.js";
import { oscShape } from "../osc/settings.js";
import { PICKUP_MODES } from "../pots/pickup.js";
import { readDocument } from "./io.js";
import { saveInBackground } from "./versions.js";

const SETTINGS_FORMAT = 1;

const limitsShape = shape({
  preset_megabytes: v.optional(number(0.01, 256), DEFAULT_LIMITS.preset_megabytes),
  nesting: v.optional(whole(8, 1000), DEFAULT_LIMITS.nesting),
  modules: v.optional(whole(1, 65536), DEFAULT_LIMITS.modules),
  cables: v.optional(whole(1, 1_000_000), DEFAULT_LIMITS.cables),
  pages: v.optional(whole(1, 65536), DEFAULT_LIMITS.pages),
  pot_targets: v.optional(whole(1, 1_000_000), DEFAULT_LIMITS.pot_targets),
  memory_megabytes: v.optional(whole(16, 2047), DEFAULT_LIMITS.memory_megabytes),
  midi_megabytes: v.optional(number(0.01, 256), DEFAULT_LIMITS.midi_megabytes),
});

/** Periods that are left out depend on the device. */
const audioShape = shape({
  backend: v.optional(oneOf(BACKENDS)),
  device: v.optional(text),
  period_frames: v.optional(
    v.pipe(whole(BLOCK_SIZE, MOST_PERIOD_FRAMES), v.multipleOf(BLOCK_SIZE, `should be a multiple of ${BLOCK_SIZE}.`)),
  ),
  periods: v.optional(whole(2, MOST_PERIODS)),
  input: v.optional(flag, true),
});

const screenShape = shape({
  contrast: v.optional(number(0, 1), 0.8),
  /** 0 is never. */
  saver_minutes: v.optional(number(0, 1440), 5),
});

/** `reversed` is against what the board's file says, and `transitions` takes the place of the file's. */
const encoderShape = shape({
  reversed: v.optional(flag, false),
  transitions: v.optional(v.picklist([1, 2, 4], "should be 1, 2 or 4.")),
});

const settingsShape = shape({
  format: v.optional(formatVersion(SETTINGS_FORMAT), SETTINGS_FORMAT),
  sample_rate: v.optional(whole(LOWEST_SAMPLE_RATE, HIGHEST_SAMPLE_RATE), DEFAULT_SAMPLE_RATE),
  board: v.optional(text, "sim"),
  gate_delay_ms: v.optional(number(0, 1.2), 1),
  audio: v.optional(audioShape, {}),
  pickup: v.optional(oneOf(PICKUP_MODES), "scale"),
  screen: v.optional(screenShape, {}),
  encoder: v.optional(encoderShape, {}),
  midi: v.optional(midiShape, {}),
  osc: v.optional(oscShape, {}),
  limits: v.optional(limitsShape, {}),
});

export type Settings = v.InferOutput<typeof settingsShape>;

/** Fills in the defaults, and refuses what is wrong. */
export function conformSettings(value: unknown): Settings {
  return conform(settingsShape, value, "The settings");
}

export const DEFAULT_SETTINGS: Settings = conformSettings({});

export const settingsFile = (home: string): string => path.join(home, "settings.json");

/** A home without a settings file has the defaults. */
export function readSettings(home: string): Settings {
  const file = settingsFile(home);
  return fs.existsSync(file) ? readDocument(file).read(conformSettings) : DEFAULT_SETTINGS;
}

/** Such a file is refused whole: a key that this version knows may have come to mean something else. */
export const isNewerFormat = (written: unknown): boolean =>
  isTable(written) && Number(written.format) > SETTINGS_FORMAT;

function withoutNulls(value: unknown): unknown {
  if (!isTable(value)) return value;
  const given = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(given.map(([key, item]) => [key, withoutNulls(item)]));
}

/** In `changes`, `null` returns a key to its default. */
export const withChanges = (settings: unknown, changes: unknown): unknown => withoutNulls(overlay(settings, changes));

/** What the file holds, without the defaults. `inUse` stands in for one that is damaged. */
function writtenSettings(file: string, inUse: Settings): unknown {
  let written: unknown;
  try {
    if (!fs.existsSync(file)) return {};
    const document = readDocument(file);
    written = document.value;
    document.read(conformSettings);
    return written;
  } catch (error) {
    if (isNewerFormat(written)) throw error;
    return inUse;
  }
}

/** Changes only these keys of the file, so that what has been edited by hand since the start is kept. */
export function storeSettings(home: string, changes: readonly unknown[], inUse: Settings): Promise<void> {
  const file = settingsFile(home);
  return saveInBackground(file, () => {
    const written = changes.reduce(withChanges, writtenSettings(file, inUse));
    return `${formatJson(overlay({ format: SETTINGS_FORMAT }, written))}\n`;
  });
}
