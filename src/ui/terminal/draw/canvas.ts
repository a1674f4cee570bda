import { cut, type Line, type Style, widthOf } from "./text.js";

export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Text at a column. Later strokes cover earlier ones. */
export type Stroke = readonly [x: number, text: string, style: Style];

/** One picture of the screen. All text passes through `write`, where it is made safe to print. */
export class Canvas {
  readonly area: Area;
  readonly rows: readonly Stroke[][];
  /** While set, all is drawn dim: it is the background of a dialog. */
  muted = false;

  constructor(width: number, height: number) {
    this.area = { x: 0, y: 0, width, height };
    this.rows = Array.from({ length: height }, () => []);
  }

  /** Writes a line on a row of an area, cut to its width. */
  write(area: Area, row: number, line: Line): void {
    if (row < 0 || row >= area.height) return;
    let used = 0;
    for (const [text, style = "plain"] of line) {
      const shown = cut(text, area.width - used);
      this.rows[area.y + row]?.push([area.x + used, shown, this.muted ? "dim" : style]);
      used += widthOf(shown);
    }
  }

  writeAll(area: Area, lines: readonly Line[]): void {
    for (const [row, line] of lines.entries()) this.write(area, row, line);
  }

  clear(area: Area): void {
    for (let row = 0; row < area.height; row++) this.write(area, row, [[" ".repeat(area.width)]]);
  }

  /** Draws an empty frame, with a note at the right of its top edge, and returns the area within. */
  box(area: Area, title: string, { focused = true, note = "" } = {}): Area {
    const { x, y, width, height } = area;
    const remark = note && ` ${cut(note, Math.floor(width / 2))} `;
    const heading = ` ${cut(title, width - 7 - widthOf(remark))} `;
    const rule = (length: number): string => "─".repeat(Math.max(0, length));
    this.write(area, 0, [
      ["╭─", "dim"],
      [heading, focused ? "accent" : "plain"],
      [rule(width - 4 - widthOf(heading + remark)), "dim"],
      [remark],
      ["─╮", "dim"],
    ]);
    const sides: Line = [["│", "dim"], [" ".repeat(Math.max(0, width - 2))], ["│", "dim"]];
    for (let row = 1; row < height - 1; row++) this.write(area, row, sides);
    this.write(area, height - 1, [[`╰${rule(width - 2)}╯`, "dim"]]);
    return { x: x + 2, y: y + 1, width: width - 4, height: height - 2 };
  }
}

/** The first rows of an area, and the rest. */
export function splitRows(area: Area, rows: number): [Area, Area] {
  return [
    { ...area, height: rows },
    { ...area, y: area.y + rows, height: area.height - rows },
  ];
}

export function splitColumns(area: Area, columns: number): [Area, Area] {
  return [
    { ...area, width: columns },
    { ...area, x: area.x + columns, width: area.width - columns },
  ];
}

/** An area of this size, or as near as fits, in the middle of another. */
export function centred(area: Area, wantedWidth: number, wantedHeight: number): Area {
  const width = Math.min(wantedWidth, area.width);
  const height = Math.min(wantedHeight, area.height);
  return { x: area.x + ((area.width - width) >> 1), y: area.y + ((area.height - height) >> 1), width, height };
}
