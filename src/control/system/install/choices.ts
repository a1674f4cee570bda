// Works out the box from the flags, and from the last installation for whatever they leave out.
import fs from "node:fs";
import path from "node:path";
import type { Board } from "../../../../hw/boards/board.js";
import { findClashes } from "../../../../hw/boards/clashes.js";
import { findHat, type Hat } from "../../../../hw/boards/hats.js";
import { matchName, quote, suggest } from "../../../rack/names.js";
import { UserError } from "../../../rack/problems.js";
import { listBoards, readBoard } from "../../box/board-store.js";
import { SERVICE_HOME } from "../../files/home.js";
import { readDocument } from "../../files/io.js";
import { conformSettings, settingsFile } from "../../files/settings.js";
import { HAT_NAMES, NO_HAT, recordedHatName } from "../record.js";
import type { Root } from "../root.js";

export interface Wishes {
  readonly board?: string | undefined;
  readonly hat?: string | undefined;
  readonly device?: string | undefined;
}

export interface Choices {
  readonly board: Board;
  /** The content of a board's file that was given by its path, where the service could not read it. */
  readonly boardText: string | undefined;
  readonly hat: Hat | undefined;
  /** What the settings file should hold, if that is not what it holds. */
  readonly settings: object | undefined;
}

/** As they are written, without the defaults, so that later versions can bring better ones. */
interface StoredSettings {
  readonly board?: string;
  readonly audio?: { readonly backend?: string; readonly device?: string };
}

function storedSettings(root: Root): StoredSettings {
  if (!root.has(settingsFile(SERVICE_HOME))) return {};
  const document = readDocument(root.locate(settingsFile(SERVICE_HOME)));
  document.read(conformSettings);
  return document.value as StoredSettings;
}

function chooseHat(name: string | undefined, board: Board): Hat | undefined {
  if (name === undefined) {
    throw new UserError(`Name the audio HAT with --hat. Choose from ${HAT_NAMES.join(", ")}.`);
  }
  const known = matchName(name, HAT_NAMES);
  if (known === undefined) throw new UserError(`There is no HAT ${quote(name)}. ${suggest(name, HAT_NAMES)}`);
  const hat = known === NO_HAT ? undefined : findHat(known);
  const clashes = hat && !board.simulated ? findClashes(board, hat) : [];
  if (clashes.length === 0) return hat;
  const heading = `The board ${quote(board.name)} does not fit the ${hat?.title}.`;
  throw new UserError([heading, ...clashes.map(({ message }) => `  ${message}`)].join("\n"));
}

export function choose(root: Root, wishes: Wishes): Choices {
  const home = root.locate(SERVICE_HOME);
  const stored = storedSettings(root);
  const boardName = wishes.board ?? stored.board;
  if (boardName === undefined) {
    throw new UserError(`Name the board with --board: ${[...listBoards(home).keys()].join(", ")}, or a board file.`);
  }
  const board = readBoard(boardName, home);
  const isFile = wishes.board !== undefined && /\/|\.jsonc?$/i.test(boardName) && fs.existsSync(boardName);
  const isElsewhere = isFile && path.resolve(boardName) !== listBoards(home).get(board.name);

  // A new board brings its own HAT, if it has one. A device that was set by hand stays until the HAT changes.
  const boardsHat = board.name === stored.board ? undefined : board.hat;
  const lastHat = readableHatName(root);
  const hat = chooseHat(wishes.hat ?? boardsHat ?? lastHat ?? board.hat, board);
  const keepsHat = (hat?.name ?? NO_HAT) === lastHat;
  const device = wishes.device ?? (keepsHat ? stored.audio?.device : undefined) ?? hat?.card;

  const audio = { backend: "alsa", ...stored.audio, device };
  const settings = { format: 1, ...stored, board: wishes.board === undefined ? boardName : board.name, audio };
  conformSettings(settings);
  const isStored = settings.board === stored.board && audio.backend === stored.audio?.backend;
  return {
    board,
    boardText: isElsewhere ? fs.readFileSync(boardName, "latin1") : undefined,
    hat,
    settings: isStored && device === stored.audio?.device ? undefined : settings,
  };
}

/** A damaged record is as good as none: the HAT is asked for again. */
function readableHatName(root: Root): string | undefined {
  try {
    return recordedHatName(root);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
