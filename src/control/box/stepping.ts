// What buttons do where there is no menu for them to work.
import path from "node:path";
import type { Board, ButtonName } from "../../../hw/boards/board.js";
import { quote } from "../../rack/names.js";
import { UserError } from "../../rack/problems.js";
import type { Instrument } from "../instrument.js";

/** Loads the preset so many places along the list, going round. One that does not load is passed over. */
export function stepPreset(instrument: Instrument, steps: number): void {
  const entries = instrument.presets.list();
  const name = path.parse(instrument.file ?? "").name;
  const current = entries.findIndex((entry) => entry.name === name);
  const first = (current < 0 && steps < 0 ? 0 : current) + steps;
  for (let tries = 0; tries < entries.length; tries++) {
    const entry = entries.at((first + tries * Math.sign(steps)) % entries.length);
    if (!entry) return;
    try {
      instrument.load(instrument.presets.openFile(entry.file));
      instrument.notify("info", `Loaded ${quote(instrument.patch.name)}.`);
      return;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      instrument.notify("warn", error.message);
    }
  }
}

/** "enter" and "back" belong to the menu, if the board has a screen to show one on. */
export function pressButton(instrument: Instrument, board: Board, name: ButtonName): void {
  const { pots, patch } = instrument;
  if (name === "page") pots.turnTo((pots.index + 1) % Math.max(patch.pages.length, 1));
  else if (name === "next" || (name === "enter" && !board.screen)) stepPreset(instrument, 1);
  else if (name === "previous" || (name === "back" && !board.screen)) stepPreset(instrument, -1);
}
