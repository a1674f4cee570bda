import type { ButtonName } from "../../../hw/boards/board.js";
import type { Turn } from "./screen.js";

const HOLD_SECONDS = 0.5;
/** No tick counts for more, so that a stalled thread, which has yet to hear of the release, makes no long press. */
const LONGEST_TICK_SECONDS = 0.1;
/** Up to this many detents a second, each is one step. The boost is greatest at the second speed. */
const SLOW_DETENTS_PER_SECOND = 10;
const FAST_DETENTS_PER_SECOND = 50;
const MOST_BOOST = 8;
/** A pause this long ends a turn. */
const PAUSE_SECONDS = 0.25;

export interface GestureListener {
  turn(turn: Turn): void;
  press(button: ButtonName): void;
  /** Returns whether the long press meant anything. If not, it is still a press when the button is let go. */
  hold(button: ButtonName): boolean;
}

/** Makes presses, long presses and accelerated turns of the encoder's and buttons' events. Times are in seconds. */
export class Gestures {
  /** How long each button that may yet make a press has been down. */
  private readonly pending = new Map<ButtonName, number>();
  private pushed = false;
  private last = { seconds: Number.NEGATIVE_INFINITY, way: 0, speed: 0 };
  private ignoringTurn = false;

  constructor(private readonly listener: GestureListener) {}

  /** If `ignored`, so is the rest of the turn. */
  turn(steps: number, seconds: number, ignored: boolean): void {
    const gap = seconds - this.last.seconds;
    const way = Math.sign(steps);
    const goesOn = gap < PAUSE_SECONDS && way === this.last.way;
    // Averaged, so that it takes a few quick detents to gather speed; slowing down tells at once.
    const rate = Math.min(1 / gap, 2 * FAST_DETENTS_PER_SECOND);
    const speed = goesOn ? Math.min(rate, 0.75 * this.last.speed + 0.25 * rate) : 0;
    this.last = { seconds, way, speed };
    this.ignoringTurn = ignored || (this.ignoringTurn && gap < PAUSE_SECONDS);
    if (this.ignoringTurn) return;
    this.pending.delete("enter");
    const haste = (speed - SLOW_DETENTS_PER_SECOND) / (FAST_DETENTS_PER_SECOND - SLOW_DETENTS_PER_SECOND);
    const boost = 1 + Math.round((MOST_BOOST - 1) * Math.min(1, Math.max(0, haste)));
    this.listener.turn({ steps, boost, pushed: this.pushed });
  }

  button(name: ButtonName, down: boolean, ignored: boolean): void {
    if (name === "enter") this.pushed = down;
    this.ignoringTurn = false;
    if (down && !ignored) this.pending.set(name, 0);
    else if (!down && this.pending.delete(name)) this.listener.press(name);
  }

  /** A press that began on one screen should not land on another that has come up by itself. */
  cancel(): void {
    this.pending.clear();
  }

  tick(elapsedSeconds: number): void {
    for (const [name, before] of this.pending) {
      const held = before + Math.min(elapsedSeconds, LONGEST_TICK_SECONDS);
      this.pending.set(name, held);
      if (before < HOLD_SECONDS && held >= HOLD_SECONDS && this.listener.hold(name)) this.pending.delete(name);
    }
  }
}
