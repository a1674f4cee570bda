// Reaches a board: through the running instrument, which holds its pins, or else by opening it.
import type { Board } from "../../hw/boards/board.js";
import type { Reply } from "../control/commands/command.js";
import { Client, NotRunningError } from "../control/remote/client.js";
import { quote } from "../rack/names.js";
import { warn } from "./output.js";

export interface Link {
  execute(command: object): Promise<Reply>;
  close(): unknown;
}

/** With no instrument running, the board is opened without any sound. */
async function openSilently(home: string, name: string | undefined): Promise<Link> {
  const { readSettings } = await import("../control/files/settings.js");
  const { readBoard } = await import("../control/box/board-store.js");
  const { startBox } = await import("../control/box/live.js");
  const { Instrument } = await import("../control/instrument.js");
  const { OfflineEngine } = await import("../engine/offline.js");
  const settings = readSettings(home);
  const instrument = new Instrument((await OfflineEngine.create()).engine, home, settings);
  instrument.on("notice", ({ level, message }) => level === "info" || warn(message));
  const box = await startBox(instrument, readBoard(name ?? settings.board, home));
  return { execute: (command) => instrument.perform(command), close: () => box.stop() };
}

/** `name` counts only if no instrument is running. */
export async function openBox(home: string, name?: string): Promise<{ link: Link; board: Board; isRunning: boolean }> {
  const running = await Client.connect(home).catch((error) => {
    if (!(error instanceof NotRunningError)) throw error;
  });
  const link: Link = running ?? (await openSilently(home, name));
  try {
    const board = (await link.execute({ do: "board" })).board as Board;
    if (running && name !== undefined) warn(`Using ${quote(board.name)}, the board of the running instrument.`);
    return { link, board, isRunning: running !== undefined };
  } catch (error) {
    await link.close();
    throw error;
  }
}
