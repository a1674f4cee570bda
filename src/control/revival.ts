import type { Instrument, Notice } from "./instrument.js";

/** The wait before a thread that has died is started again. It doubles for as long as the thread dies young. */
const WAIT_MS = { first: 100, longest: 30_000 };

/** Starts a thread again each time that it dies, and tells the player once for each outage. */
export class Revival {
  private complaint: Notice | undefined;
  private timer: NodeJS.Timeout | undefined;
  private waitMs = WAIT_MS.first;
  private bornMs = performance.now();
  private stopped = false;

  /** `parts` is what the thread serves, in the plural. Each call of `restart` leads to `ready` or `died`. */
  constructor(
    private readonly instrument: Instrument,
    private readonly parts: string,
    private readonly restart: () => void,
  ) {}

  ready(): void {
    if (!this.complaint) return;
    this.instrument.withdraw(this.complaint);
    this.complaint = undefined;
    this.instrument.notify("info", `The ${this.parts} are working again.`);
  }

  died(cause: string): void {
    if (this.stopped) return;
    this.complaint ??= this.instrument.notify(
      "error",
      `The ${this.parts} have stopped, and are being restarted. ${cause}`,
    );
    if (performance.now() - this.bornMs > WAIT_MS.longest) this.waitMs = WAIT_MS.first;
    this.timer = setTimeout(() => {
      this.bornMs = performance.now();
      this.restart();
    }, this.waitMs);
    this.waitMs = Math.min(2 * this.waitMs, WAIT_MS.longest);
  }

  /** From now on, the thread is meant to end. */
  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }
}
