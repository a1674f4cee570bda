import { type Canvas, WIDTH } from "../draw/canvas.js";
import { widthOf } from "../draw/font.js";
import { BODY_TOP, clamp, footer, LINE_HEIGHT, scrollbar, title } from "../draw/parts.js";
import { FEW_STEPS, type Host, type Screen, type Turn } from "../screen.js";
import { textScreen } from "./text.js";

/** A function is asked at every frame. */
type Text = string | (() => string);

export interface Row {
  readonly label: string;
  /** What the cursor stays on when rows come and go. The default is the group and label. */
  readonly id?: string;
  /** At the right. */
  readonly value?: Text | undefined;
  /** A caption, shown above each run of rows that have it. */
  readonly group?: string | undefined;
  /** Shown in the footer, and in full by a long press, if that has no other use. */
  readonly about?: Text | undefined;
  press(): unknown;
  readonly hold?: (() => unknown) | undefined;
}

/** The cursor's place when it is on the title, which is the way back for a board with no back button. */
const ON_TITLE = -1;
const ROW_WIDTH = WIDTH - 3;
const INDENT = 5;
/** What a value may take of a row whose label also wants more. */
const VALUE_WIDTH = 60;

const idOf = ({ id, group = "", label }: Row): string => id ?? `${group}\n${label}`;

function read(canvas: Canvas, text: Text = ""): string {
  canvas.moving ||= typeof text !== "string";
  return typeof text === "string" ? text : text();
}

class List implements Screen {
  private rows: readonly Row[] = [];
  /** Rows, and the captions between them. */
  private lines: (Row | string)[] = [];
  private cursor = 0;
  private firstLine = 0;

  constructor(
    private readonly host: Host,
    private readonly heading: string,
    private readonly readRows: () => readonly Row[],
    private wanted: string | undefined,
  ) {}

  refresh(): void {
    const before = this.rows[this.cursor];
    const rows = this.readRows();
    const kept = rows.findIndex((row) => (before ? idOf(row) === idOf(before) : (row.id ?? row.label) === this.wanted));
    this.cursor = kept >= 0 ? kept : Math.min(this.cursor, rows.length - 1);
    this.wanted = undefined;
    this.rows = rows;
    this.lines = rows.flatMap((row, i) => (row.group && row.group !== rows[i - 1]?.group ? [row.group, row] : [row]));
  }

  draw(canvas: Canvas): void {
    const { rows, lines } = this;
    const current = rows[this.cursor];
    if (current) title(canvas, this.heading, current.hold ? "Hold: more" : "", true);
    else {
      canvas.arrow(2, 2, "left");
      canvas.text("Back", 8, 1);
      canvas.invert(0, 0, WIDTH, LINE_HEIGHT);
    }
    const hasFooter = rows.some(({ about }) => about);
    if (hasFooter) footer(canvas, read(canvas, current?.about));
    if (rows.length === 0) canvas.text("There are none.", 0, 30, { align: "centre" });

    // A line of what comes next stays in view, on either side.
    const shown = hasFooter ? 4 : 5;
    const at = current ? lines.indexOf(current) : 0;
    this.firstLine = clamp(clamp(this.firstLine, at + 2 - shown, at - 1), 0, lines.length - shown);
    for (const [index, line] of lines.slice(this.firstLine, this.firstLine + shown).entries()) {
      const y = BODY_TOP + index * LINE_HEIGHT;
      if (typeof line === "string") drawCaption(canvas, line, y, line === current?.group);
      else drawRow(canvas, line, y, line === current);
    }
    scrollbar(canvas, this.firstLine, shown, lines.length);
  }

  /** A turn from further down stops at the first row. */
  turn({ steps, boost }: Turn): void {
    const moved = this.rows.length > FEW_STEPS ? steps * boost : steps;
    this.cursor = clamp(this.cursor + moved, this.cursor > 0 ? 0 : ON_TITLE, this.rows.length - 1);
  }

  press(): void {
    const row = this.rows[this.cursor];
    if (row) row.press();
    else this.host.back();
  }

  hold(): void {
    const row = this.rows[this.cursor];
    if (!row) this.host.home();
    else if (row.hold) row.hold();
    else if (typeof row.about === "string") this.host.open(textScreen(this.host, row.label, row.about));
    else row.press();
  }
}

function drawCaption(canvas: Canvas, caption: string, y: number, current: boolean): void {
  canvas.text(caption, 0, y + 1, { width: ROW_WIDTH, shorten: !current });
  const end = widthOf(caption) + 3;
  canvas.dotted(end, y + 5, ROW_WIDTH - end, 3);
}

/** What is too long is shortened, and scrolls once the cursor is on it. */
function drawRow(canvas: Canvas, { label, value, group }: Row, y: number, current: boolean): void {
  const text = read(canvas, value);
  const left = group ? 2 + INDENT : 2;
  const room = ROW_WIDTH - 2 - left;
  const width = Math.min(widthOf(text), Math.max(VALUE_WIDTH, room - widthOf(label) - INDENT));
  canvas.text(label, left, y + 1, { width: text ? room - width - INDENT : room, shorten: !current });
  canvas.text(text, left + room - width, y + 1, { width, shorten: !current });
  if (current) canvas.invert(0, y, ROW_WIDTH, LINE_HEIGHT);
}

/** `rows` is asked again whenever anything has changed. The cursor starts on the row with the id or label `start`. */
export function list(host: Host, heading: string, rows: () => readonly Row[], start?: string): void {
  host.open(new List(host, heading, rows, start));
}
