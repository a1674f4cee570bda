// What was chosen at installation and is not one of the instrument's settings, so that an upgrade needs no flags.
import * as v from "valibot";
import { HATS, type Hat } from "../../../hw/boards/hats.js";
import { conform, formatVersion, oneOf, shape } from "../../rack/shapes.js";
import { readDocument } from "../files/io.js";
import { RECORD } from "./places.js";
import type { Root } from "./root.js";

const RECORD_FORMAT = 1;
export const NO_HAT = "none";
export const HAT_NAMES = [...HATS.map(({ name }) => name), NO_HAT];

const recordShape = shape({ format: v.optional(formatVersion(RECORD_FORMAT)), hat: oneOf(HAT_NAMES) });

/** A HAT's name or "none"; nothing if there is no installation. */
export function recordedHatName(root: Root): string | undefined {
  if (!root.has(RECORD)) return undefined;
  return readDocument(root.locate(RECORD)).read((value) => conform(recordShape, value, "The installation")).hat;
}

export const formatRecord = (hat: Hat | undefined): string =>
  `${JSON.stringify({ format: RECORD_FORMAT, hat: hat?.name ?? NO_HAT }, null, 2)}\n`;
