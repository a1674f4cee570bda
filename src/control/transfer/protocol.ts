// What `golem push` and `golem pull` say to `golem transfer` on the box: one JSON message a line, through ssh's
// standard input and output. Names travel only inside these, so no shell ever sees one.
import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { printable, quote } from "../../rack/names.js";
import { refuse } from "../../rack/problems.js";
import { flag, formatVersion, list, oneOf, shape, text } from "../../rack/shapes.js";

export const TRANSFER_FORMAT = 1;
/** Starts each answer, which sets it apart from whatever the box's login scripts print. */
export const MARK = "golem-transfer:";

/** `content` is in base 64. */
const fileShape = shape({ path: text, content: text });
export type SentFile = v.InferOutput<typeof fileShape>;

export const requestShape = shape({
  format: formatVersion(TRANSFER_FORMAT),
  do: oneOf(["push", "pull"] as const),
  home: v.optional(text),
  /** For a push: the preset, then the files that it names, by their paths in the preset folder. */
  files: v.optional(list(fileShape), []),
  play: v.optional(flag, false),
});
export type Request = v.InferOutput<typeof requestShape>;

/** A request is answered by any number of files and warnings, and then by `done` or `error`. */
export const answerShape = v.object({
  file: v.optional(fileShape),
  warning: v.optional(text),
  done: v.optional(text),
  error: v.optional(text),
});
export type Answer = v.InferOutput<typeof answerShape>;

/** Whether a path, with forward slashes, leads only downwards and to nothing hidden, on any system. */
export function isPlainPath(relative: string): boolean {
  return printable(relative) === relative && relative.split("/").every((part) => /^[^.\\][^\\]*$/.test(part));
}

function realPath(file: string): string {
  const above = path.dirname(file);
  return fs.existsSync(file) || above === file
    ? fs.realpathSync(file)
    : path.join(realPath(above), path.basename(file));
}

/** Where a path from the other end lies in `folder`. It cannot lead out, not even through a link. */
export function placeIn(folder: string, relative: string): string {
  const file = path.join(folder, relative);
  const inside = (): boolean => `${realPath(path.dirname(file))}${path.sep}`.startsWith(realPath(folder) + path.sep);
  if (!isPlainPath(relative) || !inside())
    refuse(`${quote(relative)} is not a plain path within ${printable(folder)}.`);
  return file;
}
