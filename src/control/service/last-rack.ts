// state/last-rack.json: the rack as it was playing, and the preset that it came from.
import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { moduleLibrary } from "../../engine/catalog.js";
import type { JsonDocument } from "../../rack/document.js";
import type { Limits } from "../../rack/limits.js";
import { formatJson, readPreset, writePreset } from "../../rack/preset.js";
import { conform, dictionary, flag, formatVersion, shape, text, whole } from "../../rack/shapes.js";
import { readDocument } from "../files/io.js";
import { filesIn, pathFrom } from "../files/named-files.js";
import type { LoadedPreset } from "../files/preset-store.js";
import type { Instrument } from "../instrument.js";

const LAST_RACK_FORMAT = 1;

const recordShape = shape({
  format: formatVersion(LAST_RACK_FORMAT),
  /** Paths here, the rack's too, start from the preset folder, so that a copy of the home works as well. */
  file: v.optional(text),
  /** The fingerprint of what `file` held. */
  origin: v.optional(text),
  edited: flag,
  page: whole(1, Number.MAX_SAFE_INTEGER),
  rack: dictionary(v.unknown()),
});

export const stateFolder = (home: string): string => path.join(home, "state");
export const lastRackFile = (home: string): string => path.join(stateFolder(home), "last-rack.json");

export function lastRackText(instrument: Instrument, origin: string | undefined): string {
  const { file, edited, pots, presets } = instrument;
  const record = {
    format: LAST_RACK_FORMAT,
    file: file && (path.dirname(file) === presets.folder ? path.basename(file) : file),
    origin,
    edited,
    page: pots.index + 1,
    rack: writePreset(instrument.snapshot(), (named) => pathFrom(presets.folder, named)),
  };
  return `${formatJson(record)}\n`;
}

/** A record whose rack has not been checked yet, so that even one which cannot be played can be handed back. */
export class LastRack {
  readonly record: v.InferOutput<typeof recordShape>;

  private constructor(private readonly document: JsonDocument) {
    this.record = document.read((value) => conform(recordShape, value, "The last rack"));
  }

  static read(home: string, limits: Limits): LastRack | undefined {
    const file = lastRackFile(home);
    // We write more than a terse preset holds, and one level deeper.
    const roomy = { ...limits, preset_megabytes: 4 * limits.preset_megabytes, nesting: limits.nesting + 1 };
    return fs.existsSync(file) ? new LastRack(readDocument(file, roomy)) : undefined;
  }

  open({ presets: { folder }, settings }: Instrument): LoadedPreset {
    const { rack, file, edited } = this.record;
    const patch = this.document.read(
      () => readPreset(rack, moduleLibrary(), settings.limits, filesIn(folder)),
      ["rack"],
    );
    return { patch, warnings: [], edited, file: file && path.resolve(folder, file) };
  }
}
