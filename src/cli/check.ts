import { resolveHome } from "../control/files/home.js";
import { PresetStore } from "../control/files/preset-store.js";
import { readSettings } from "../control/files/settings.js";
import { OfflineEngine } from "../engine/offline.js";
import { printable } from "../rack/names.js";
import { DataError, UserError } from "../rack/problems.js";
import type { HomeOption } from "./options.js";
import { warn } from "./output.js";

export async function check(names: string[], options: HomeOption): Promise<void> {
  const home = resolveHome(options.home);
  const { limits, sample_rate: sampleRate } = readSettings(home);
  const store = new PresetStore(home, limits);
  for (const name of names) {
    try {
      const { patch, warnings } = store.open(name, ".");
      warnings.forEach(warn);
      // Only building it tells whether it fits in the engine's memory.
      (await OfflineEngine.create({ sampleRate, memoryMegabytes: limits.memory_megabytes })).engine.apply(patch);
      console.log(`${printable(name)}: ok`);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      console.error(error instanceof DataError ? `${printable(name)}: ${error.message}` : error.message);
      process.exitCode = 1;
    }
  }
}
