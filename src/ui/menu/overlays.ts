// What shows over a screen for a moment. It takes no input: the next turn or press clears it, and acts as usual.
import type { Pots } from "../../control/pots/pots.js";
import { type Canvas, HEIGHT, WIDTH } from "./draw/canvas.js";
import { wrap } from "./draw/font.js";
import { BODY_TOP, FOOTER_TOP, LINE_HEIGHT, slider, title } from "./draw/parts.js";

export interface Overlay {
  readonly seconds: number;
  draw(canvas: Canvas, ageSeconds: number): void;
}

const POT_SECONDS = 1.5;
const TOAST_LINES = 4;
const SECONDS_PER_LINE = 1.2;

/** A box at the foot of the screen. A long text moves up through it, a line at a time. */
export function toast(text: string): Overlay {
  const lines = wrap(text, WIDTH - 6);
  const shown = Math.min(lines.length, TOAST_LINES);
  const top = HEIGHT - shown * LINE_HEIGHT - 2;
  return {
    seconds: SECONDS_PER_LINE * (lines.length + 0.25),
    draw(canvas, ageSeconds) {
      const first = Math.min(lines.length - shown, Math.max(0, Math.floor(ageSeconds / SECONDS_PER_LINE) - 2));
      canvas.outline(0, top, WIDTH, HEIGHT - top);
      for (const [row, line] of lines.slice(first, first + shown).entries()) {
        canvas.text(line, 3, top + 2 + row * LINE_HEIGHT, { width: WIDTH - 6, align: shown > 1 ? "left" : "centre" });
      }
    },
  };
}

/** The bar is the value, and the marker under it is where the pot stands. */
export function potOverlay(pots: Pots, pot: number): Overlay {
  if (!pots.view(pot)) return toast(`Pot ${pot} is free`);
  return {
    seconds: POT_SECONDS,
    draw(canvas) {
      const view = pots.view(pot);
      if (!view) return;
      canvas.frame.fill(0);
      title(canvas, view.name, `Pot ${pot}`);
      canvas.headline(view.value, BODY_TOP + 6);
      slider(canvas, 41, { position: view.valuePosition, marker: view.position });
      if (!view.turn) return;
      canvas.text(`Turn ${view.turn} to pick up`, 0, FOOTER_TOP, { align: "centre" });
      for (const x of [0, 5]) canvas.arrow(view.turn === "left" ? x : WIDTH - 4 - x, FOOTER_TOP, view.turn, 4);
    },
  };
}
