// Styled text, measured in the terminal's cells.
import termkit from "terminal-kit";
import type { SignalType } from "../../../rack/module-spec.js";
import { printable } from "../../../rack/names.js";

export type Style =
  SignalType | "plain" | "dim" | "bold" | "accent" | "key" | "cursor" | "live" | "info" | "warn" | "error";

export type Span = readonly [text: string, style?: Style];
export type Line = readonly Span[];

/** ASCII and the signs that we draw with: nearly all text, safe as it stands and one cell a character. */
const SIMPLE = /^[ -~·×…‹›←-↓─-╿■▸◆○●⠀-⣿]*$/;

/** Text that is safe to print, with each character in cells of its own: marks that take no room are dropped. */
export function clean(text: string): string {
  if (SIMPLE.test(text)) return text;
  return printable(text.normalize("NFC")).replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, "");
}

export const widthOf = (text: string): number => (SIMPLE.test(text) ? text.length : termkit.stringWidth(clean(text)));

export const lineWidth = (line: Line): number => line.reduce((sum, [text]) => sum + widthOf(text), 0);

/** At most `width` cells, ending in an ellipsis if something was cut. */
export function cut(text: string, width: number): string {
  const safe = clean(text);
  if (widthOf(safe) <= width) return safe;
  return width < 1 ? "" : `${termkit.truncateString(safe, width - 1)}…`;
}

/** Exactly `width` cells. */
export function pad(text: string, width: number, align: "left" | "right" = "left"): string {
  const shown = cut(text, width);
  const padding = " ".repeat(Math.max(0, width - widthOf(shown)));
  return align === "left" ? shown + padding : padding + shown;
}

/** As `pad`, but cut in the middle: names that start alike, such as `osc_2.out` and `osc_3.out`, differ at the end. */
export function padName(name: string, width: number): string {
  if (widthOf(name) <= width) return pad(name, width);
  const tail = [...clean(name)].slice(-Math.floor(width / 2));
  while (tail.length > 0 && widthOf(tail.join("")) > width / 2) tail.shift();
  return pad(cut(name, width - widthOf(tail.join(""))) + tail.join(""), width);
}

/** Breaks between words, and within one that is longer than a line. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const paragraph of text.split("\n")) {
    let line = "";
    for (const word of clean(paragraph).split(" ")) {
      if (line !== "" && widthOf(`${line} ${word}`) > width) {
        lines.push(line);
        line = "";
      }
      line = line === "" ? word : `${line} ${word}`;
      while (widthOf(line) > Math.max(2, width)) {
        const head = termkit.truncateString(line, Math.max(2, width));
        lines.push(head);
        line = line.slice(head.length);
      }
    }
    lines.push(line);
  }
  return lines;
}
