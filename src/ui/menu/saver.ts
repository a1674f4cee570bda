// An OLED's pixels wear while they are lit, so an idle screen shows little, dimly, never in one place, and then nothing.
import type { Instrument } from "../../control/instrument.js";
import { type Canvas, HEIGHT, WIDTH } from "./draw/canvas.js";
import { shorten, TEXT_HEIGHT, widthOf } from "./draw/font.js";
import { along } from "./draw/parts.js";

export type Rest = "awake" | "drifting" | "dark";

const DRIFT_MINUTES = 30;
const HOP_SECONDS = 4;
const NAME_WIDTH = 96;

export function restAfter(idleSeconds: number, saverMinutes: number): Rest {
  const minutes = idleSeconds / 60 - saverMinutes;
  if (saverMinutes === 0 || minutes < 0) return "awake";
  return minutes < DRIFT_MINUTES ? "drifting" : "dark";
}

export function drawSaver(canvas: Canvas, { patch, seconds }: Instrument): void {
  const name = shorten(patch.name || "Golem Rack", NAME_WIDTH);
  const hop = Math.floor(seconds / HOP_SECONDS);
  // Irrational strides cover the screen evenly, and never repeat.
  const x = along((hop * Math.SQRT2) % 1, WIDTH - widthOf(name));
  canvas.text(name, x, along((hop * Math.sqrt(3)) % 1, HEIGHT - TEXT_HEIGHT));
  canvas.moving = true;
}
