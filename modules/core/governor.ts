import { greater, lesser } from "../dsp/math";
import { BLOCK_SIZE, blocksIn, sampleRate } from "../dsp/rate";

// Loads are shares of a block's deadline.

/** Above this the rack is running on borrowed time. It stays under the 95 % at which Linux throttles real-time threads. */
const LIMIT: f32 = 0.9;
/** Borrowed blocks before the rack is rested: 0.3 s at a load of 1, and 20 ms at 2. */
const CREDIT: f32 = 40;
/** No single block counts for more, so that one stall of the machine is not taken for overload. */
const MOST_DEBT_A_BLOCK: f32 = 2;
/** A resting rack is tried, unheard, for this share of the time. */
const TRIAL_SHARE: f32 = 0.2;
/** It plays again after this many trials in a row under `RESUME_BELOW`, and no sooner than `LEAST_REST_SECONDS`. */
const GOOD_TRIALS: i32 = 24;
const RESUME_BELOW: f32 = 0.8;
const LEAST_REST_SECONDS: f32 = 1;
const SMOOTHING: f32 = 0.01;

/** Watches how long blocks take, and rests a rack that does not fit rather than let it crackle and hog a core. */
export class Governor {
  /** The load of the last block that ran, and the running mean. Both stay 0 offline, where nothing is timed. */
  last: f32 = 0;
  load: f32 = 0;
  overloaded: bool = false;
  overloads: i32 = 0;

  private ran: bool = true;
  private debt: f32 = 0;
  private blocksToTrial: i32 = 0;
  private blocksToResume: i32 = 0;
  private goodTrials: i32 = 0;

  /** Whether to run the rack in this block. `heard` says that it has not faded out yet. */
  admit(heard: bool): bool {
    this.blocksToResume = max(0, this.blocksToResume - 1);
    this.ran = !this.overloaded || heard || this.blocksToTrial-- <= 0;
    return this.ran;
  }

  /** The rack has been changed, so it deserves a trial at once. */
  forgive(): void {
    this.blocksToTrial = 0;
    this.blocksToResume = 0;
  }

  account(busyNs: i32): void {
    if (!this.ran) return;
    const load = (f32(busyNs) * 1e-9 * sampleRate) / f32(BLOCK_SIZE);
    this.last = load;
    this.load += (load - this.load) * (this.overloaded ? 10 * SMOOTHING : SMOOTHING);
    if (this.overloaded) this.judgeTrial(load);
    else {
      this.debt = greater(0, this.debt + lesser(load - LIMIT, MOST_DEBT_A_BLOCK));
      if (this.debt > CREDIT) this.rest();
    }
  }

  private rest(): void {
    this.overloaded = true;
    this.overloads++;
    this.debt = 0;
    this.goodTrials = 0;
    this.blocksToResume = blocksIn(LEAST_REST_SECONDS);
  }

  private judgeTrial(load: f32): void {
    this.blocksToTrial = i32(load / TRIAL_SHARE);
    this.goodTrials = load < RESUME_BELOW ? this.goodTrials + 1 : 0;
    if (this.goodTrials >= GOOD_TRIALS && this.blocksToResume === 0) this.overloaded = false;
  }
}
