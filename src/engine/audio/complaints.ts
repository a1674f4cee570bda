import type { Notify } from "./choose.js";

/** Trouble that goes on is mentioned again only this often. */
const XRUN_REPEAT_MS = 60_000;
const OVERLOAD_REPEAT_MS = 10_000;

/** Turns what the audio thread counts into words, sparingly. */
export class Complaints {
  private xrunsSaid = 0;
  private nextXrunMs = 0;
  private nextOverloadMs = 0;
  private saidMuted = false;

  constructor(private readonly notify: Notify) {}

  checkXruns(xruns: number, nowMs: number): void {
    if (xruns === this.xrunsSaid || nowMs < this.nextXrunMs) return;
    const count = xruns - this.xrunsSaid;
    const times = count === 1 ? "once" : `${count} times`;
    this.notify("warn", `The sound dropped out ${times}. If that goes on, use longer periods or a lighter rack.`);
    this.xrunsSaid = xruns;
    this.nextXrunMs = nowMs + XRUN_REPEAT_MS;
  }

  checkLoad(overloaded: boolean, nowMs: number): void {
    if (overloaded && !this.saidMuted && nowMs >= this.nextOverloadMs) {
      this.notify(
        "error",
        "The rack is too heavy for this machine, and is muted. Remove modules or voices, and it will play again.",
      );
      this.saidMuted = true;
      this.nextOverloadMs = nowMs + OVERLOAD_REPEAT_MS;
    } else if (!overloaded && this.saidMuted) {
      this.notify("info", "The rack fits again, and is playing.");
      this.saidMuted = false;
    }
  }
}
