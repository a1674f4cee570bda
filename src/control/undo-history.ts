const MOST_STEPS = 200;
/** A gesture ends when its control has been still for this long. */
const GESTURE_SECONDS = 1;

/** What came before, and what was undone. A turn of a knob is one step, however many values it passes. */
export class UndoHistory<T> {
  readonly past: T[] = [];
  readonly future: T[] = [];
  /** The controls in the present gesture. Two hands on two pots make one step, not hundreds. */
  private readonly moving = new Map<string, number>();

  /** Notes the state before a change. */
  record(before: T, gesture: string | undefined, seconds: number): void {
    this.future.length = 0;
    for (const [control, last] of this.moving) if (seconds - last > GESTURE_SECONDS) this.moving.delete(control);
    const continues = gesture !== undefined && this.moving.has(gesture);
    if (gesture === undefined) this.moving.clear();
    else this.moving.set(gesture, seconds);
    if (!continues && this.past.push(before) > MOST_STEPS) this.past.shift();
  }

  /** Moves one step from `past` to `future`, or back. `restore` returns the state that it left; if it throws, nothing moves. */
  travel(from: "past" | "future", restore: (state: T) => T): boolean {
    const state = this[from].at(-1);
    if (state === undefined) return false;
    this[from === "past" ? "future" : "past"].push(restore(state));
    this[from].pop();
    this.moving.clear();
    return true;
  }
}
