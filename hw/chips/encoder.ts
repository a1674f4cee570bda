/** The contacts' levels, A × 2 + B, in the order of a clockwise turn. Both are open, and so high, at a detent. */
export const GRAY_SEQUENCE = [0b11, 0b01, 0b00, 0b10] as const;

/** Quarter cycles moved, by the state before (rows) and after. A jump of two could be either way, so it counts as none. */
const MOVES = [
  [0, -1, 1, 0],
  [1, 0, 0, -1],
  [-1, 0, 0, 1],
  [0, 1, -1, 0],
];

export interface EncoderSettings {
  /** Changes of state from one detent to the next: 1, 2 or 4. */
  readonly transitions: number;
  readonly reversed: boolean;
}

/** With a detent at every transition a bounce is a whole step, so a step counts only once it has lasted this long. */
const SETTLE_MS = 2;

/** Decodes a rotary encoder. A bouncing contact moves back and forth between two states, which adds up to nothing. */
export class Encoder {
  private state: number;
  /** Quarter cycles since the last detent. */
  private travel = 0;
  private steps = 0;
  private changedMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly settings: EncoderSettings,
    a: boolean,
    b: boolean,
  ) {
    this.state = 2 * Number(a) + Number(b);
  }

  edge(contact: "a" | "b", high: boolean, timeMs: number): void {
    const bit = contact === "a" ? 2 : 1;
    const state = high ? this.state | bit : this.state & ~bit;
    this.travel += MOVES[this.state]?.[state] ?? 0;
    this.state = state;
    this.changedMs = timeMs;

    // Counting at the detents themselves means that a lost edge cannot put later steps out of phase.
    const { transitions } = this.settings;
    if (GRAY_SEQUENCE.indexOf(state as 0) % transitions !== 0) return;
    if (2 * Math.abs(this.travel) >= transitions) this.steps += Math.sign(this.travel);
    this.travel = 0;
  }

  /** The detents turned since the last call; clockwise is positive. */
  take(nowMs: number): number {
    const { steps, settings } = this;
    if (steps === 0 || (settings.transitions === 1 && nowMs < this.changedMs + SETTLE_MS)) return 0;
    this.steps = 0;
    return settings.reversed ? -steps : steps;
  }
}
