import type { Area, Canvas } from "./draw/canvas.js";
import { type Line, pad } from "./draw/text.js";
import type { Action } from "./pane.js";

export interface Row {
  /** Keeps the cursor on the row while others come and go. The cursor skips a row without one. */
  readonly id?: string;
  /** The first span is its name, where the cursor shows. */
  line(width: number): Line;
  readonly about?: string | undefined;
  actions?(): Action[];
}

export const heading = (title: string): Row => ({ line: (width) => [[pad(title.toUpperCase(), width), "dim"]] });
export const remark = (text: string): Row => ({ line: () => [[text, "dim"]] });

/** Rows with a cursor, which scroll. They are asked for anew each time, as the rack may change under them. */
export class RowList {
  private id: string | undefined;
  private index = 0;
  private top = 0;
  private height = 1;

  constructor(private readonly rows: () => readonly Row[]) {}

  get current(): Row | undefined {
    return this.settle(this.rows());
  }

  /** Without an id, the first row. */
  select(id?: string): void {
    this.id = id;
    this.index = 0;
  }

  /** Those of the row under the cursor, then the keys that move it. */
  actions(): Action[] {
    const strides: Record<string, number> = {
      up: -1,
      down: 1,
      pageup: -this.height,
      pagedown: this.height,
      home: Number.NEGATIVE_INFINITY,
      end: Number.POSITIVE_INFINITY,
    };
    const move = { keys: Object.keys(strides), cap: "↑↓", run: (key: string) => this.move(strides[key] ?? 0) };
    return [...(this.current ? [{ ...move, label: "choose" }] : []), ...(this.current?.actions?.() ?? [])];
  }

  /** Fills the inside of a box, and marks on the box's right edge how far it has scrolled. */
  draw(canvas: Canvas, area: Area, focused = true): void {
    const rows = this.rows();
    const current = this.settle(rows);
    const { height } = area;
    this.height = height;
    // A row of context on each side brings a heading, or the cables under a port, into view with it.
    const margin = height > 4 ? 1 : 0;
    this.top = Math.min(Math.max(this.top, this.index + margin + 1 - height), this.index - margin);
    this.top = Math.max(0, Math.min(this.top, rows.length - height));
    for (const [y, row] of rows.slice(this.top, this.top + height).entries()) {
      const [name = [""], ...rest] = row.line(area.width);
      canvas.write(area, y, [row === current && focused ? [name[0], "cursor"] : name, ...rest]);
      if (row === current && focused) canvas.write({ ...area, x: area.x - 1 }, y, [["▸", "accent"]]);
    }
    if (rows.length <= height) return;
    const length = Math.max(1, Math.round((height * height) / rows.length));
    const start = Math.round(((height - length) * this.top) / (rows.length - height));
    for (let y = start; y < start + length; y++) canvas.write({ ...area, x: area.x + area.width + 1 }, y, [["┃"]]);
  }

  private move(steps: number): void {
    const stops = this.rows().filter(({ id }) => id !== undefined);
    const from = stops.findIndex(({ id }) => id === this.id);
    this.id = stops[Math.max(0, Math.min(stops.length - 1, from + steps))]?.id;
  }

  /** If the cursor's row has gone, it goes to the one that took its place, or else the last. */
  private settle(rows: readonly Row[]): Row | undefined {
    const stops = rows.filter(({ id }) => id !== undefined);
    const row =
      stops.find(({ id }) => id === this.id) ??
      rows.slice(this.index).find(({ id }) => id !== undefined) ??
      stops.at(-1);
    this.id = row?.id;
    this.index = row ? rows.indexOf(row) : 0;
    return row;
  }
}
