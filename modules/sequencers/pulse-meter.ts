import { State } from "../core";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";

/** Pulses further apart than this are not a clock. */
const LONGEST_PERIOD_SECONDS: f32 = 10;
/** In samples; longer than that at any rate. */
export const NEVER: i32 = 10_000_000;
/** One interval this many times the last is a pause. Two in a row are a new tempo. */
const PAUSE_RATIO: i32 = 4;
/** Intervals that differ by less than one part in this many are the same. */
const STEADY_PARTS: i32 = 20;

/** Measures a clock's period, in samples. */
export class PulseMeter {
  /** `since` counts from the last pulse to the start of the block. `measured` is 0 until there have been two. */
  constructor(
    private readonly since: State<i32>,
    private readonly interval: State<i32>,
    private readonly measured: State<i32>,
  ) {}

  get period(): i32 {
    return this.measured.value;
  }

  /** Samples from the last pulse to sample `at` of this block. */
  elapsed(at: i32): i32 {
    return this.since.value + at;
  }

  /** Notes a pulse at sample `at`, and returns whether it came when the last two foretold it. */
  pulse(at: i32): bool {
    const interval = min(this.elapsed(at), NEVER);
    const before = this.interval.value;
    this.since.value = -at;
    this.interval.value = interval;
    if (f32(interval) > LONGEST_PERIOD_SECONDS * sampleRate) return false;
    if (interval <= PAUSE_RATIO * before) this.measured.value = interval;
    return abs(interval - before) * STEADY_PARTS <= interval;
  }

  endBlock(): void {
    this.since.value = min(this.since.value + BLOCK_SIZE, NEVER);
  }
}
