// Screens of running text: one to read, and one that asks before something is done.
import { type Canvas, HEIGHT, WIDTH } from "../draw/canvas.js";
import { wrap } from "../draw/font.js";
import { BODY_TOP, clamp, LINE_HEIGHT, scrollbar, title } from "../draw/parts.js";
import type { Host, Screen } from "../screen.js";

const LINES = 5;
const QUESTION_LINES = 4;
const TEXT_WIDTH = WIDTH - 3;

function drawLines(canvas: Canvas, lines: readonly string[]): void {
  for (const [row, line] of lines.entries()) canvas.text(line, 0, BODY_TOP + 1 + row * LINE_HEIGHT);
}

/** Up to four lines under the title. More than that move up by themselves. */
export function paragraph(canvas: Canvas, text: string): void {
  const lines = wrap(text, TEXT_WIDTH);
  const first = clamp((Math.floor(canvas.seconds) % (lines.length + 2)) - 2, 0, lines.length - QUESTION_LINES);
  drawLines(canvas, lines.slice(first, first + QUESTION_LINES));
  canvas.moving ||= lines.length > QUESTION_LINES;
}

/** Turning scrolls it, and a press closes it. A function is asked again every second. */
export function textScreen(host: Host, heading: string, text: string | (() => string)): Screen {
  let lines: string[] = [];
  let first = 0;
  let readSeconds = 0;
  const refresh = (): void => {
    lines = wrap(typeof text === "string" ? text : text(), TEXT_WIDTH);
    first = clamp(first, 0, lines.length - LINES);
    readSeconds = host.instrument.seconds;
  };
  return {
    refresh,
    draw(canvas) {
      canvas.moving = typeof text !== "string";
      if (canvas.moving && host.instrument.seconds >= readSeconds + 1) refresh();
      title(canvas, heading, first + LINES < lines.length ? "Turn: more" : "Press: OK");
      drawLines(canvas, lines.slice(first, first + LINES));
      scrollbar(canvas, first, LINES, lines.length);
    },
    turn({ steps }) {
      first = clamp(first + steps, 0, lines.length - LINES);
    },
    press: () => host.back(),
  };
}

/** It starts on "Cancel", so that a press too many does no harm. */
export function confirm(host: Host, verb: string, question: string, action: () => void): void {
  let agreed = false;
  const [half, top] = [WIDTH / 2, HEIGHT - LINE_HEIGHT];
  host.open({
    draw(canvas) {
      title(canvas, `${verb}?`);
      paragraph(canvas, question);
      canvas.text("Cancel", 0, top + 1, { width: half, align: "centre" });
      canvas.text(verb, half, top + 1, { width: half, align: "centre" });
      canvas.invert(agreed ? half : 0, top, half, LINE_HEIGHT);
    },
    turn({ steps }) {
      agreed = steps > 0;
    },
    press() {
      host.back();
      if (agreed) action();
    },
  });
}
