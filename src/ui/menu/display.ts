import type { Box } from "../../control/box/box.js";
import { Canvas } from "./draw/canvas.js";
import type { Overlay } from "./overlays.js";
import { drawSaver, type Rest, restAfter } from "./saver.js";
import type { Screen } from "./screen.js";

/** How often what moves by itself is drawn. A whole frame takes some 30 ms on I2C. */
const FRAME_SECONDS = 0.045;

/** Decides what is on the glass: a screen, an overlay on it, or the screen saver. It sends only frames that differ. */
export class Display {
  private rest: Rest = "awake";
  private contrast: number | undefined;
  private overlay: { readonly overlay: Overlay; readonly since: number } | undefined;
  private touchedSeconds: number;
  private scrollSeconds: number;
  private drawnSeconds = 0;
  private shown: Canvas | undefined;
  private stale = true;

  constructor(private readonly box: Box) {
    this.touchedSeconds = this.scrollSeconds = this.seconds;
  }

  invalidate(): void {
    this.stale = true;
  }

  /** Notes that the player is there, and returns whether the screen saver was on. */
  wake(): boolean {
    const wasResting = this.restNow !== "awake";
    this.touchedSeconds = this.seconds;
    this.stale = true;
    return wasResting;
  }

  /** Shows an overlay or, without one, the bare screen. Text scrolls from its start again, unless it `continues`. */
  cover(overlay: Overlay | undefined, continues = false): void {
    if (!(continues && this.overlay)) this.scrollSeconds = this.seconds;
    this.overlay = overlay && { overlay, since: this.seconds };
    this.stale = true;
  }

  /** `top` is asked for only if there is something to draw. */
  update(top: () => Screen): void {
    const { box, seconds } = this;
    this.light();
    if (this.overlay && seconds >= this.overlay.since + this.overlay.overlay.seconds) this.cover(undefined);
    const moves = (this.overlay || this.shown?.moving) && seconds >= this.drawnSeconds + FRAME_SECONDS;
    if (this.rest === "dark" || !(this.stale || moves)) return;
    this.drawnSeconds = seconds;
    const canvas = new Canvas(seconds - this.scrollSeconds);
    if (this.rest === "drifting") drawSaver(canvas, box.instrument);
    else {
      top().draw(canvas);
      this.overlay?.overlay.draw(canvas, seconds - this.overlay.since);
    }
    if (!this.shown || Buffer.compare(canvas.frame, this.shown.frame) !== 0) box.show(canvas.frame);
    this.shown = canvas;
    this.stale = false;
  }

  private light(): void {
    const rest = this.restNow;
    const contrast = rest === "awake" ? this.box.instrument.settings.screen.contrast : 0;
    if (rest === this.rest && contrast === this.contrast) return;
    this.box.setScreen({ contrast, on: rest !== "dark" });
    [this.rest, this.contrast, this.stale] = [rest, contrast, true];
  }

  private get restNow(): Rest {
    return restAfter(this.seconds - this.touchedSeconds, this.box.instrument.settings.screen.saver_minutes);
  }

  private get seconds(): number {
    return this.box.instrument.seconds;
  }
}
