import type { Board } from "../../../hw/boards/board.js";
import { conformBoard } from "../../../hw/boards/board-file.js";
import { messageOf } from "../../rack/problems.js";
import { readBoard } from "../box/board-store.js";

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
