// Values drawn as bars and traces. Each reads without its colours too.
import type { Line, Span, Style } from "./text.js";

const METER_FLOOR_DB = -48;
/** Above this the output's soft clip begins to act. */
const HOT_LEVEL = 0.5;

const clampShare = (share: number): number => Math.min(1, Math.max(0, share || 0));

/** A knob's travel, with a dot where it is set and a diamond where modulation has taken it. */
export function slider(width: number, position: number, modulated?: number): Line {
  const cellOf = (share: number): number => Math.round(clampShare(share) * (width - 1));
  const set = cellOf(position);
  return Array.from({ length: width }, (_, cell): Span => {
    if (modulated !== undefined && cell === cellOf(modulated)) return ["◆", "live"];
    return cell === set ? ["●", "cv"] : cell < set ? ["━", "cv"] : ["─", "dim"];
  });
}

export function bar(width: number, share: number, style: Style): Line {
  const lit = Math.round(clampShare(share) * width);
  return [
    ["■".repeat(lit), style],
    ["·".repeat(width - lit), "dim"],
  ];
}

/** A level in decibels, full at 1. */
export function meter(width: number, level: number): Line {
  const style = level >= 0.99 ? "error" : level > HOT_LEVEL ? "warn" : "info";
  return bar(width, 1 - (20 * Math.log10(level)) / METER_FLOOR_DB, style);
}

/** A Braille cell is two dots wide and four high. These are their bits, by column and then from the top. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
] as const;
export const DOTS_ACROSS = DOTS.length;
const DOTS_DOWN = 4;
const BLANK_BRAILLE = 0x2800;

type Extent = readonly [low: number, high: number];

/** A scope's columns as rows of text. Each column reaches to the one before, so that steep edges stay whole. */
export function plot(columns: readonly Extent[], [bottom, top]: Extent, height: number): string[] {
  const cells = Array.from({ length: height }, () => new Uint8Array(Math.ceil(columns.length / DOTS_ACROSS)));
  const dotOf = (value: number): number =>
    Math.round(clampShare((top - value) / (top - bottom)) * (height * DOTS_DOWN - 1));
  for (const [x, [low, high]] of columns.entries()) {
    const [lowBefore, highBefore] = columns[x - 1] ?? [low, high];
    const first = Math.min(dotOf(high), dotOf(lowBefore) + 1);
    const last = Math.max(dotOf(low), dotOf(highBefore) - 1);
    const cell = Math.floor(x / DOTS_ACROSS);
    for (let dot = first; dot <= last; dot++) {
      const row = cells[Math.floor(dot / DOTS_DOWN)];
      if (row) row[cell] = (row[cell] ?? 0) | (DOTS[x % DOTS_ACROSS]?.[dot % DOTS_DOWN] ?? 0);
    }
  }
  return cells.map((row) =>
    Array.from(row, (bits) => (bits ? String.fromCharCode(BLANK_BRAILLE + bits) : " ")).join(""),
  );
}
