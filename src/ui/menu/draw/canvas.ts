import { FRAME_BYTES } from "../../../../hw/chips/oled.js";
import { columnsOf, shorten, TEXT_HEIGHT, widthOf } from "./font.js";

export const WIDTH = 128;
export const HEIGHT = 64;

const SCROLL_PIXELS_PER_SECOND = 40;
/** Scrolling text rests this long at each end. */
const SCROLL_REST_SECONDS = 1;

export interface TextStyle {
  /** The room that it has. The default is up to the right edge. */
  readonly width?: number;
  readonly align?: "left" | "centre" | "right";
  readonly scale?: number;
  /** Text that is too wide scrolls, unless it is to be shortened. */
  readonly shorten?: boolean;
}

const MORE = [0, ...columnsOf("..")];

/** Text that goes on past its room ends in dots, after a whole letter. */
function visible(columns: readonly number[], first: number, room: number): number[] {
  if (first + room >= columns.length) return columns.slice(first);
  const end = Math.max(first, columns.lastIndexOf(0, first + room - MORE.length));
  return [...columns.slice(first, end), ...MORE];
}

/** One frame for the OLED. What falls outside it is left out. */
export class Canvas {
  readonly frame = new Uint8Array(FRAME_BYTES);
  /** Set by whatever draws a thing that moves by itself, to be drawn again. */
  moving = false;

  /** `seconds` have passed since the player last did anything, which is when text starts to scroll. */
  constructor(readonly seconds = 0) {}

  dot(x: number, y: number, lit = true): void {
    if (!(x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT)) return;
    const index = (y >> 3) * WIDTH + (x | 0);
    const [byte, bit] = [this.frame[index] ?? 0, 1 << (y & 7)];
    this.frame[index] = lit ? byte | bit : byte & ~bit;
  }

  fill(x: number, y: number, width: number, height: number, lit = true): void {
    for (let row = y; row < y + height; row++) for (let at = x; at < x + width; at++) this.dot(at, row, lit);
  }

  outline(x: number, y: number, width: number, height: number): void {
    this.fill(x, y, width, height);
    this.fill(x + 1, y + 1, width - 2, height - 2, false);
  }

  dotted(x: number, y: number, width: number, spacing = 2): void {
    for (let at = x; at < x + width; at += spacing) this.dot(at, y);
  }

  invert(x: number, y: number, width: number, height: number): void {
    for (let row = y; row < y + height; row++) {
      for (let at = x; at < x + width; at++) {
        this.dot(at, row, ((this.frame[(row >> 3) * WIDTH + at] ?? 0) & (1 << (row & 7))) === 0);
      }
    }
  }

  /** A solid arrowhead, `size` pixels long, whose box starts at `x`, `y`. */
  arrow(x: number, y: number, way: "left" | "right" | "up" | "down", size = 3): void {
    for (let step = 0; step < size; step++) {
      const inset = way === "right" || way === "down" ? step : size - 1 - step;
      const breadth = 2 * (size - inset) - 1;
      if (way === "left" || way === "right") this.fill(x + step, y + inset, 1, breadth);
      else this.fill(x + inset, y + step, breadth, 1);
    }
  }

  text(text: string, x: number, y: number, style: TextStyle = {}): void {
    const { width = WIDTH - x, align = "left", scale = 1 } = style;
    const room = Math.floor(width / scale);
    const columns = columnsOf(style.shorten ? shorten(text, room) : text);
    const spare = width - scale * columns.length;
    const first = spare < 0 ? this.scrolled(columns.length - room) : 0;
    const left = x + Math.max(0, align === "left" ? 0 : align === "right" ? spare : spare >> 1);
    for (const [at, bits] of visible(columns, first, room).entries()) {
      for (let row = 0; row < TEXT_HEIGHT; row++) {
        if (bits & (1 << row)) this.fill(left + scale * at, y + scale * row, scale, scale);
      }
    }
  }

  /** Across the screen, two lines high: at twice the size if that fits. */
  headline(text: string, y: number, margin = 0): void {
    const width = WIDTH - 2 * margin;
    const large = 2 * widthOf(text) <= width;
    this.text(text, margin, large ? y : y + 4, { width, align: "centre", scale: large ? 2 : 1 });
  }

  private scrolled(excess: number): number {
    this.moving = true;
    const period = excess / SCROLL_PIXELS_PER_SECOND + 2 * SCROLL_REST_SECONDS;
    const moved = ((this.seconds % period) - SCROLL_REST_SECONDS) * SCROLL_PIXELS_PER_SECOND;
    return Math.min(excess, Math.max(0, Math.round(moved)));
  }
}
