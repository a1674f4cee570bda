import { UserError } from "../../rack/problems.js";
import type { Instrument } from "../instrument.js";

/** Loads the preset of a program change. `channel` and `program` count from 1, as on a keyboard's display. */
export function changeProgram(instrument: Instrument, channel: number, program: number): void {
  const { presets, settings } = instrument;
  const { program_change: enabled, program_channel: wanted, programs } = settings.midi;
  if (!enabled || (wanted !== 0 && wanted !== channel)) return;
  const name = programs ? programs[program - 1] : presets.list()[program - 1]?.name;
  if (!name) {
    instrument.notify("info", `MIDI program ${program} has no preset.`);
    return;
  }
  try {
    // Sequencers repeat the program whenever they start, which must not throw away edits or restart the rack.
    if (presets.locate(name) === instrument.file) return;
    const { message, warnings = [] } = instrument.execute({ do: "load", preset: name });
    instrument.notify("info", `MIDI program ${program}: ${message}`);
    for (const warning of warnings) instrument.notify("warn", warning);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    instrument.notify("error", `MIDI program ${program}: ${error.message}`);
  }
}
