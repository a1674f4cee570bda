/** An edge that repeats the level this soon after another is the same event: a noisy slope, or a pulse's own end. */
const ECHO_MS = 1;
/** The length given to a pulse that was over before its level could be read. */
const UNSEEN_PULSE_MS = 0.1;

/**
 * Makes the edges of a gate input alternate. The kernel stamps an edge at once but reads its level a little later, so
 * a very short pulse can be reported as a fall with no rise before it. That is still a pulse.
 */
export class GateInput {
  private edgeMs = Number.NEGATIVE_INFINITY;

  constructor(
    private high: boolean,
    private readonly onChange: (high: boolean, timeMs: number) => void,
  ) {}

  edge(high: boolean, timeMs: number): void {
    if (high !== this.high) this.onChange(high, timeMs);
    else if (timeMs > this.edgeMs + ECHO_MS) {
      this.onChange(!high, timeMs);
      this.onChange(high, timeMs + UNSEEN_PULSE_MS);
    }
    this.high = high;
    this.edgeMs = timeMs;
  }
}
