// What many screens have: a title, a footer, and gauges.
import { type Canvas, HEIGHT, WIDTH } from "./canvas.js";
import { TEXT_HEIGHT, widthOf } from "./font.js";

export const LINE_HEIGHT = TEXT_HEIGHT + 1;
/** Where a screen's body starts, under its title. */
export const BODY_TOP = 12;
export const FOOTER_TOP = HEIGHT - TEXT_HEIGHT;

const METER_RANGE_DB = 48;

export const clamp = (x: number, low: number, high: number): number => Math.max(low, Math.min(high, x));

/** The pixel that a share of a span falls on. */
export const along = (share: number, span: number): number => Math.round(clamp(share || 0, 0, 1) * (span - 1));

/** A `hint` is a note that gives way to a long title. */
export function title(canvas: Canvas, text: string, wanted = "", hint = false): void {
  const note = hint && widthOf(`${text}  ${wanted}`) > WIDTH ? "" : wanted;
  canvas.text(text, 0, 0, { width: note ? WIDTH - widthOf(note) - 5 : WIDTH });
  canvas.text(note, 0, 0, { align: "right" });
  canvas.fill(0, BODY_TOP - 2, WIDTH, 1);
}

export function footer(canvas: Canvas, text: string): void {
  canvas.dotted(0, FOOTER_TOP - 2, WIDTH);
  canvas.text(text, 0, FOOTER_TOP);
}

/** At the right edge of the body, if not all of `count` lines are showing. */
export function scrollbar(canvas: Canvas, first: number, shown: number, count: number): void {
  if (count <= shown) return;
  const track = shown * LINE_HEIGHT;
  const thumb = Math.max(4, Math.round((track * shown) / count));
  canvas.fill(WIDTH - 1, BODY_TOP + along(first / (count - shown), track - thumb + 1), 1, thumb);
}

export interface Slider {
  /** All from 0 to 1. The bar is filled between `origin` and `position`. */
  readonly position: number;
  readonly origin?: number;
  /** A second position, pointed at from below. */
  readonly marker?: number | undefined;
}

/** Across the screen, and ten pixels high with its marker. */
export function slider(canvas: Canvas, y: number, { position, origin = 0, marker }: Slider): void {
  const [left, span] = [3, WIDTH - 6];
  const [from, to] = [along(origin, span), along(position, span)];
  canvas.outline(left - 2, y, span + 4, 6);
  canvas.fill(left + Math.min(from, to), y + 2, Math.abs(to - from) + 1, 2);
  if (marker !== undefined) canvas.arrow(left + along(marker, span) - 2, y + 7, "up");
}

/** Three pixels high, and in decibels. */
export function meter(canvas: Canvas, x: number, y: number, width: number, peak: number): void {
  canvas.dotted(x, y + 1, width, 3);
  canvas.fill(x, y, along(1 + (20 * Math.log10(peak)) / METER_RANGE_DB, width + 1), 3);
}

const DIAL_RADIUS = 5;
/** A pot turns through 300 degrees. */
const DIAL_SWEEP = (5 / 3) * Math.PI;

/** A knob around `x`, `y`. */
export function dial(canvas: Canvas, x: number, y: number, position: number): void {
  for (let dy = -DIAL_RADIUS; dy <= DIAL_RADIUS; dy++) {
    for (let dx = -DIAL_RADIUS; dx <= DIAL_RADIUS; dx++) {
      if (Math.round(Math.hypot(dx, dy)) === DIAL_RADIUS) canvas.dot(x + dx, y + dy);
    }
  }
  const angle = (position - 0.5) * DIAL_SWEEP;
  for (let r = 0; r < DIAL_RADIUS; r++) {
    canvas.dot(x + Math.round(r * Math.sin(angle)), y - Math.round(r * Math.cos(angle)));
  }
}
