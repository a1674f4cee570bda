// Finds and reads boards' files: the user's, in `boards/` under the home folder, and those that ship with the package.
import fs from "node:fs";
import path from "node:path";
import type { Board } from "../../../hw/boards/board.js";
import { conformBoard } from "../../../hw/boards/board-file.js";
import { packageFile } from "../../paths.js";
import { matchName, quote, suggest } from "../../rack/names.js";
import { refuse } from "../../rack/problems.js";
import { JSON_EXTENSION, readDocument } from "../files/io.js";

function filesIn(folder: string): [name: string, file: string][] {
  try {
    const files = fs.readdirSync(folder).filter((file) => JSON_EXTENSION.test(file) && !file.startsWith("."));
    return files.map((file) => [file.replace(JSON_EXTENSION, ""), path.join(folder, file)]);
  } catch {
    return [];
  }
}

/** Each board's file, by name. A user's board hides a shipped one of the same name. */
export function listBoards(home?: string): Map<string, string> {
  return new Map([...filesIn(packageFile("hw", "boards")), ...(home ? filesIn(path.join(home, "boards")) : [])]);
}

function locate(name: string, home?: string): string {
  const boards = listBoards(home);
  const file = boards.get(matchName(name.replace(JSON_EXTENSION, ""), boards.keys()) ?? "");
  return file ?? refuse(`There is no board ${quote(name)}. ${suggest(name, boards.keys())}`);
}

/** Reads a board by its name or its path. Without a home folder, only the shipped ones have names. */
export function readBoard(board: string, home?: string): Board {
  const isPath = path.basename(board) !== board || (JSON_EXTENSION.test(board) && fs.existsSync(board));
  const file = isPath ? board : locate(board, home);
  const name = path.basename(file).replace(JSON_EXTENSION, "");
  return readDocument(file).read((value) => conformBoard(value, name, (base) => readDocument(locate(base)).value));
}
