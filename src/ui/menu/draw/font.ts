// Text as columns of pixels, in the "Seven plus" font of js-pixel-fonts.
import { createRequire } from "node:module";
import anyAscii from "any-ascii";
import type { Font, Glyph } from "js-pixel-fonts";

/** Capitals are seven pixels high, and descenders take two more. */
export const TEXT_HEIGHT = 9;
const SPACE_WIDTH = 2;

// The package's entry point would also load a PNG encoder.
const font = createRequire(import.meta.url)("js-pixel-fonts/data/seven-plus.json") as Font;

function columnsOfGlyph({ offset, pixels }: Glyph): number[] {
  const width = Math.max(...pixels.map((row) => row.length));
  return Array.from({ length: width }, (_, x) =>
    pixels.reduce((bits: number, row, y) => bits | ((row[x] ?? 0) << (y + offset)), 0),
  );
}

const GLYPHS = new Map(Object.entries(font.glyphs).map(([letter, glyph]) => [letter, columnsOfGlyph(glyph)]));
GLYPHS.set(" ", new Array(SPACE_WIDTH).fill(0));

/** More than anyone will scroll through, and little enough to lay out at every frame. */
const LONGEST_TEXT = 4000;
const UNPRINTABLE = /[^ -~]/g;

/** The font has only ASCII, so other scripts are spelled in it. */
function spell(whole: string): string {
  const text = whole.slice(0, LONGEST_TEXT);
  return text.search(UNPRINTABLE) < 0 ? text : anyAscii(text.normalize()).replace(UNPRINTABLE, "?") || "?";
}

/** One number a column, with the top pixel in bit 0. */
export function columnsOf(text: string): number[] {
  const columns: number[] = [];
  for (const letter of spell(text)) columns.push(...(GLYPHS.get(letter) ?? []), 0);
  columns.pop();
  return columns;
}

export const widthOf = (text: string): number => columnsOf(text).length;

/** The longest start of a text that fits. */
function headOf(text: string, width: number): string {
  let length = 0;
  for (let used = -1; length < text.length; length++) {
    used += widthOf(text.charAt(length)) + 1;
    if (used > width) break;
  }
  return text.slice(0, length);
}

/** Drops the middle of a text that is too wide, as names mostly differ at their ends. */
export function shorten(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const spelled = spell(text);
  const tail = spelled.slice(spelled.length - headOf([...spelled].reverse().join(""), width / 3).length);
  return `${headOf(spelled, width - widthOf(`..${tail}`) - 1)}..${tail}`;
}

/** Breaks between words, and within one that is wider than a line. */
export function wrap(text: string, width: number): string[] {
  return text
    .slice(0, LONGEST_TEXT)
    .split("\n")
    .flatMap((paragraph) => {
      const lines: string[] = [];
      let rest = spell(paragraph).trim();
      do {
        const fitting = Math.max(1, headOf(rest, width).length);
        const space = rest.lastIndexOf(" ", fitting);
        const end = fitting < rest.length && space > 0 ? space : fitting;
        lines.push(rest.slice(0, end));
        rest = rest.slice(end).trimStart();
      } while (rest !== "");
      return lines;
    });
}
