// Boards and boxes for tests.
import { conformBoard } from "../../hw/boards/board-file.js";
import { listBoards } from "../../src/control/box/board-store.js";
import { readDocument } from "../../src/control/files/io.js";
import { DEFAULT_SETTINGS } from "../../src/control/files/settings.js";
import { Renderer } from "../../src/control/render.js";
import { patchOf } from "./rack.js";

/** The simulated reference board, with changes. */
export const boardWith = (changes: object = {}) =>
  conformBoard({ extends: "sim", ...changes }, "test", (name) => readDocument(listBoards().get(name) as string).value);

export const JACKS_RACK = { modules: { hw: { type: "HardwareIn" }, jacks: { type: "HardwareOut" } } };

/** An offline box, with all that it has said so far. */
export async function bench({ preset = JACKS_RACK as object, board = {}, taps = [], home = "/nonexistent" } = {}) {
  const renderer = await Renderer.create({
    preset: { patch: patchOf(preset) },
    home,
    settings: DEFAULT_SETTINGS,
    board: boardWith(board),
    taps,
  });
  const { box, instrument } = renderer;
  const events = [];
  const notices = [];
  for (const kind of ["pot", "turn", "button"]) box.on(kind, (...details) => events.push([kind, ...details]));
  instrument.on("notice", ({ message }) => notices.push(message));
  return {
    box,
    instrument,
    sim: box.simulator,
    events,
    notices,
    run: (seconds: number) => renderer.take(seconds),
    send: (command: object) => instrument.execute(command),
  };
}
