// calibration.json in the home folder. Each board has its own entry, so a simulated one never spoils a real one's.

import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { MOST_JACKS } from "../../../hw/boards/board.js";
import { conform, dictionary, formatVersion, number, shape } from "../../rack/shapes.js";
import { inTurn, replaceFile } from "../files/background.js";
import { readDocument } from "../files/io.js";

const CALIBRATION_FORMAT = 1;

export const JACK_KINDS = ["cv_in", "cv_out"] as const;
export type JackKind = (typeof JACK_KINDS)[number];

/** Beyond these, it is not the tolerance of a resistor but a wrong voltage, jack or board file. */
export const MOST_GAIN_ERROR = 0.25;
export const MOST_OFFSET_VOLTS = 2;

const trimShape = shape({
  gain: number(1 - MOST_GAIN_ERROR, 1 + MOST_GAIN_ERROR),
  offset_volts: number(-MOST_OFFSET_VOLTS, MOST_OFFSET_VOLTS),
});
const jackNumbers = Array.from({ length: MOST_JACKS }, (_, i) => String(i + 1));
const jacksShape = v.optional(shape(Object.fromEntries(jackNumbers.map((key) => [key, v.optional(trimShape)]))), {});
const boardShape = shape({ cv_in: jacksShape, cv_out: jacksShape });
const fileShape = shape({
  format: v.optional(formatVersion(CALIBRATION_FORMAT)),
  boards: v.optional(dictionary(boardShape), {}),
});

/** True volts are nominal volts × gain + offset. */
export type Trim = v.InferOutput<typeof trimShape>;
/** By the jack's number. */
export type BoardTrims = v.InferOutput<typeof boardShape>;

const fileIn = (home: string): string => path.join(home, "calibration.json");

export function readCalibration(home: string): Map<string, BoardTrims> {
  if (!fs.existsSync(fileIn(home))) return new Map();
  const { boards } = readDocument(fileIn(home)).read((value) => conform(fileShape, value, "The calibration"));
  return new Map(Object.entries(boards));
}

/** Refuses to write over a file that it cannot read, since that may hold other jacks' calibration. */
export function storeTrim(
  home: string,
  board: string,
  kind: JackKind,
  index: number,
  trim: Trim | undefined,
): Promise<void> {
  return inTurn(fileIn(home), () => {
    const boards = readCalibration(home);
    const trims = boards.get(board) ?? { cv_in: {}, cv_out: {} };
    boards.set(board, { ...trims, [kind]: { ...trims[kind], [index]: trim } });
    const content = { format: CALIBRATION_FORMAT, boards: Object.fromEntries(boards) };
    return replaceFile(fileIn(home), `${JSON.stringify(content, undefined, 2)}\n`);
  });
}
