import termkit, { type ScreenBuffer, type Terminal } from "terminal-kit";
import type { Stroke } from "./canvas.js";
import { type Style, widthOf } from "./text.js";

/** Only the terminal's own named colours are used, so they suit its theme, be it light or dark. */
const ATTRIBUTES: Record<Style, ScreenBuffer.Attributes> = {
  plain: {},
  dim: { dim: true },
  bold: { bold: true },
  accent: { color: "yellow", bold: true },
  key: { color: "yellow", bold: true },
  cursor: { color: "yellow", bold: true, inverse: true },
  live: { color: "magenta", bold: true },
  info: { color: "green" },
  warn: { color: "yellow" },
  error: { color: "red", bold: true },
  audio: { color: "yellow" },
  cv: { color: "cyan" },
  gate: { color: "green" },
  spectrum: { color: "magenta" },
};

const hasWideText = (strokes: readonly Stroke[]): boolean =>
  strokes.some(([, text]) => widthOf(text) > [...text].length);

/** One row of the terminal. It sends only the cells that differ from what it sent before. */
export class RowPainter {
  readonly buffer: ScreenBuffer;
  private painted = "";

  constructor(
    terminal: Terminal | undefined,
    y: number,
    private readonly width: number,
  ) {
    this.buffer = new termkit.ScreenBuffer({ dst: terminal as Terminal, x: 1, y: y + 1, width, height: 1 });
  }

  paint(strokes: readonly Stroke[], coloured: boolean): void {
    const signature = JSON.stringify(strokes);
    if (signature === this.painted) return;
    this.painted = signature;
    for (const [x, text, style] of [[0, " ".repeat(this.width), "plain"] as const, ...strokes]) {
      const attr = { ...ATTRIBUTES[style], ...(coloured ? {} : { color: undefined }) };
      this.buffer.put({ x, y: 0, attr, wrap: false, dx: 1, dy: 0 }, text);
    }
    // The buffer loses track of the cells under double-width characters, so such a row is sent whole.
    this.buffer.draw({ delta: !hasWideText(strokes) });
  }
}
