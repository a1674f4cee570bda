/** Longer than a worn switch bounces, and shorter than the quickest tap. */
export const DEBOUNCE_MS = 15;

/** Debounces a button without delaying it: the first edge counts at once, and the contact is then left to settle. */
export class Button {
  private contact: boolean;
  private changedMs = Number.NEGATIVE_INFINITY;

  constructor(
    private pressed: boolean,
    private readonly onChange: (pressed: boolean) => void,
  ) {
    this.contact = pressed;
  }

  edge(closed: boolean, timeMs: number): void {
    this.settle(timeMs);
    this.contact = closed;
    if (timeMs >= this.changedMs + DEBOUNCE_MS) this.follow(timeMs);
  }

  /** Catches up with a contact that changed for good while it was being left to settle. */
  settle(nowMs: number): void {
    if (nowMs >= this.changedMs + DEBOUNCE_MS) this.follow(this.changedMs + DEBOUNCE_MS);
  }

  private follow(timeMs: number): void {
    if (this.contact === this.pressed) return;
    this.pressed = this.contact;
    this.changedMs = timeMs;
    this.onChange(this.pressed);
  }
}
