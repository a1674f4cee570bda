import * as v from "valibot";
import { messageOf, UserError } from "../../rack/problems.js";
import { dictionary } from "../../rack/shapes.js";
import { conformSettings, storeSettings, withChanges } from "../files/settings.js";
import { type Command, command } from "./command.js";

/**
 * Answers with the settings, after making any `changes`. They are stored, with any before them, only for a caller
 * that waits for the disk. So a score's last for its render, and the menu stores a knob's whole turn at its end.
 */
export function settingsCommand(): Command {
  const unstored: unknown[] = [];
  return command("settings", { changes: v.optional(dictionary(v.unknown())) }, (instrument, { changes }, { defer }) => {
    if (changes) {
      instrument.settings = conformSettings(withChanges(instrument.settings, changes));
      instrument.emit("settings", instrument.settings);
      unstored.push(changes);
      defer?.(
        storeSettings(instrument.home, unstored.splice(0), instrument.settings).catch((error) => {
          throw new UserError(`${messageOf(error)} The change lasts until a restart.`);
        }),
      );
    }
    return { settings: instrument.settings };
  });
}
