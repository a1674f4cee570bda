import { type Clock, SECOND_NS } from "./clock.js";

export interface Tempo {
  readonly periodFrames: number;
  /** Frames a second, a whole number. */
  readonly rate: number;
  /** How far the caller may run ahead of the clock, and how much lost time it may make up. Each under half a second. */
  readonly aheadNs: number;
  readonly behindNs: number;
}

/** Holds a loop to one turn a period. It counts in whole nanoseconds and carries the remainder, so it never drifts. */
export class Pace {
  /** Whether the last `wait` was called more than a period after it should have returned. */
  late = false;

  private readonly periodNs: number;
  private readonly periodRemainder: number;
  private dueSeconds = 0;
  private dueNs = 0;
  private remainder = 0;

  constructor(
    private readonly clock: Clock,
    private readonly tempo: Tempo,
  ) {
    this.periodNs = ((tempo.periodFrames * SECOND_NS) / tempo.rate) | 0;
    this.periodRemainder = ((tempo.periodFrames * SECOND_NS) % tempo.rate) | 0;
    clock.read();
    this.restart();
  }

  /** Sleeps until the next period is due. Returns false if it is so overdue that the lost time was given up. */
  wait(): boolean {
    const { clock, tempo } = this;
    clock.read();
    const seconds = this.dueSeconds - clock.seconds;
    const earlyNs = seconds < -1 ? -SECOND_NS : seconds * SECOND_NS + (this.dueNs - clock.nanoseconds);
    this.late = earlyNs + this.periodNs < 0;
    const inTime = earlyNs + tempo.behindNs >= 0;
    if (!inTime) this.restart();
    else if (earlyNs > tempo.aheadNs) clock.sleep(earlyNs - tempo.aheadNs);
    this.advance();
    return inTime;
  }

  private restart(): void {
    this.dueSeconds = this.clock.seconds;
    this.dueNs = this.clock.nanoseconds;
  }

  private advance(): void {
    this.dueNs += this.periodNs;
    this.remainder += this.periodRemainder;
    if (this.remainder >= this.tempo.rate) {
      this.remainder -= this.tempo.rate;
      this.dueNs++;
    }
    if (this.dueNs >= SECOND_NS) {
      this.dueNs -= SECOND_NS;
      this.dueSeconds++;
    }
  }
}
