// The service plays whatever is wrong with the board.
import type { Board } from "../../../hw/boards/board.js";
import { conformBoard } from "../../../hw/boards/board-file.js";
import { quote } from "../../rack/names.js";
import { messageOf } from "../../rack/problems.js";
import { readBoard } from "../box/board-store.js";
import type { LiveBox } from "../box/live.js";
import type { Instrument, Notice } from "../instrument.js";

/** At boot, the buses and their permissions may come after us. Each try starts a thread, so later ones are rarer. */
const RETRY_MS = { early: 2000, late: 30_000 };
const EARLY_TRIES = 30;

/** For a board that it cannot read, the service takes one with nothing on it: guessing at pins could do harm. */
export function chooseBoard(name: string, home: string, isService: boolean): { board: Board; problem?: string } {
  try {
    return { board: readBoard(name, home) };
  } catch (error) {
    if (!isService) throw error;
    const board = conformBoard({ simulated: true }, "none", () => ({}));
    return { board, problem: `${messageOf(error)} Playing without pots, jacks or screen.` };
  }
}

/** Starts the box, and goes on trying if it is refused. Resolves after the first try, with what stops it. */
export async function insistOn(
  box: Pick<LiveBox, "start" | "stop" | "board">,
  instrument: Instrument,
): Promise<() => Promise<void>> {
  let complaint: Notice | undefined;
  let timer: NodeJS.Timeout | undefined;
  let trying: Promise<void>;
  const attempt = async (tries: number): Promise<void> => {
    try {
      await box.start();
      if (complaint) instrument.notify("info", `The board ${quote(box.board.name)} has started.`);
      instrument.withdraw(complaint);
    } catch (error) {
      complaint ??= instrument.notify("error", `${messageOf(error)} Playing without it until it can.`);
      timer = setTimeout(() => (trying = attempt(tries + 1)), RETRY_MS[tries < EARLY_TRIES ? "early" : "late"]);
    }
  };
  trying = attempt(1);
  await trying;
  return async () => {
    await trying;
    clearTimeout(timer);
    await box.stop();
  };
}
