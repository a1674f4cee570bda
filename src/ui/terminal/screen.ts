import readline from "node:readline";
import termkit, { type Terminal } from "terminal-kit";
import { Canvas } from "./draw/canvas.js";
import { RowPainter } from "./draw/painter.js";

/** How long a lone Escape waits for the rest of a key's code. A link delivers a code in one piece. */
const ESCAPE_WAIT_MS = 40;

const KEY_NAMES: Record<string, string> = { return: "enter", escape: "esc" };

/** A character as itself, and any other key by name: "enter", "shift-left", "ctrl-c". */
export function keysOf(text: string | undefined, { name, ctrl, shift, meta, sequence = "" }: readline.Key): string[] {
  if (name === "escape") return [...sequence].map(() => "esc");
  // Escape and the key after it, typed ahead over a slow link, arrive together and look like Alt with that key.
  const rest = sequence.slice(1);
  if (meta && /^[ -~]$/.test(rest)) return ["esc", rest];
  if (text !== undefined && /^\P{Cc}$/u.test(text)) return [text];
  if (!name) return [];
  return [...(meta ? ["esc"] : []), `${ctrl ? "ctrl-" : shift ? "shift-" : ""}${KEY_NAMES[name] ?? name}`];
}

/** The terminal, taken over until `close`. It is sent only the cells that differ from what it shows. */
export class Screen {
  private readonly terminal: Terminal = termkit.createTerminal({ generic: "xterm", appId: "xterm", appName: "xterm" });
  private rows: RowPainter[] = [];
  private closed = false;

  constructor(onKey: (key: string) => void, onResize: () => void) {
    // Node's decoder is used in place of terminal-kit's, which never returns from a byte that is not UTF-8.
    readline.emitKeypressEvents(process.stdin, { escapeCodeTimeout: ESCAPE_WAIT_MS } as unknown as readline.Interface);
    process.stdin.setRawMode(true).on("keypress", (text, key) => {
      for (const name of keysOf(text, key)) {
        if (name === "ctrl-l") this.rows = [];
        onKey(name);
      }
    });
    this.terminal.on("resize", () => {
      this.rows = [];
      onResize();
    });
    this.terminal.fullscreen(true);
    this.terminal.hideCursor();
    process.on("exit", this.close);
    // Node prints an uncaught error before it exits, which would be on the screen that is about to vanish.
    process.on("uncaughtExceptionMonitor", this.close);
  }

  /** A frame is skipped while the terminal is still behind, so a slow link shows the present and not a backlog. */
  paint(draw: (canvas: Canvas) => void): void {
    if (this.closed || process.stdout.writableNeedDrain) return;
    const canvas = new Canvas(process.stdout.columns || 80, process.stdout.rows || 24);
    draw(canvas);
    process.stdout.cork();
    for (const [y, strokes] of canvas.rows.entries()) {
      this.rows[y] ??= new RowPainter(this.terminal, y, canvas.area.width);
      this.rows[y].paint(strokes, !process.env.NO_COLOR);
    }
    process.stdout.uncork();
  }

  readonly close = (): void => {
    if (this.closed) return;
    this.closed = true;
    this.terminal.styleReset();
    this.terminal.hideCursor(false);
    this.terminal.fullscreen(false);
    // This also leaves raw mode, and does not mind if the terminal has gone.
    this.terminal.grabInput(false);
  };
}
