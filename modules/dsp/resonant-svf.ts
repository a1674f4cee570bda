import { Block } from "./block";
import { HeldSvf } from "./held-svf";
import { laneIndex, toLanes } from "./lanes";
import { flush } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";
import { ResonantTuning } from "./resonant-tuning";

/** What starts the oscillation, as noise does in a circuit. */
const NUDGE: f32 = 0.003;
/** A cutoff of about an eighth of the sample rate. Above it, `HeldSvf` tells too little of the band state. */
const HIGHEST_HELD_STEP: f32 = 0.2;
/** Leaves room for what the band state holds above the cutoff. */
const HELD_KNEE_SHARE: f32 = 0.9;

/**
 * The filter of svf.ts, retuned at every sample and with saturation in its feedback, so that it can oscillate.
 *
 * Below its knee it is linear, and the state at the end of each run of eight samples is a weighted sum of the run's
 * input and of the state at its start. That gives all four runs their starting states, and they are then filtered side
 * by side. Only a block that passes the knee is done a sample at a time.
 */
export class ResonantSvf {
  readonly tuning: ResonantTuning = new ResonantTuning();
  /** The last block and its responses, in lane order. */
  readonly input: Block = new Block();
  readonly low: Block = new Block();
  readonly band: Block = new Block();

  private readonly held: HeldSvf = new HeldSvf();
  /** Whether the tuning is one for the whole block, and neither sings nor is too high for `lowPassHeld`. */
  private holding: bool = false;
  /** How steep the low-pass response is when the band state is at the knee. */
  private kneeSlope: f32 = 0;
  private bandState: f32 = 0;
  private lowState: f32 = 0;
  private saturated: bool = false;

  reset(): void {
    this.bandState = 0;
    this.lowState = 0;
    this.saturated = false;
  }

  @inline get atRest(): bool {
    return this.bandState === 0 && this.lowState === 0;
  }

  /** Call it after each change of `tuning`, to say whether that will now hold still. */
  retuned(still: bool): void {
    const tuning = this.tuning;
    this.holding = still && tuning.damping.value > 0 && tuning.lowStep.value < HIGHEST_HELD_STEP;
    if (!this.holding) return;
    this.held.tune(tuning.bandStep.value, tuning.bandKept.value, tuning.lowStep.value);
    // With g = tan(w / 2) at the cutoff w, the slope is 2g cos²(w / 2) of the band state. Looking at every other sample
    // may catch only cos(w) of its peak.
    const g = tuning.lowStep.value / tuning.bandStep.value;
    const cosineSquared: f32 = 1 / (1 + g * g);
    this.kneeSlope = HELD_KNEE_SHARE * tuning.knee * 2 * g * cosineSquared * (2 * cosineSquared - 1);
  }

  /** The short way to the low-pass response alone. Returns false, with the state as it was, if it does not apply. */
  @inline lowPassHeld(input: Block, out: Block): bool {
    if (!this.holding || this.saturated) return false;
    const held = this.held;
    held.lowPass(input, out, this.bandState, this.lowState);
    if (held.steepest > this.kneeSlope) return false;
    this.bandState = flush(held.band);
    this.lowState = flush(held.low);
    return true;
  }

  process(input: Block): void {
    if (this.tuning.damping.value < 0 && abs(this.bandState) + abs(this.lowState) < NUDGE / 2) this.bandState += NUDGE;
    toLanes(this.input, input);
    if (this.saturated || !this.filterRuns()) this.filterSamples();
  }

  /** Returns false, with the state as it was, if the knee was passed. */
  @inline private filterRuns(): bool {
    const tuning = this.tuning;
    const input = this.input;
    const bandFromInput = tuning.bandFromInput;
    const lowFromInput = tuning.lowFromInput;
    let bandAdded = f32x4.splat(0);
    let lowAdded = bandAdded;
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      bandAdded = Quad.mulAdd(input.quad(i), bandFromInput.quad(i), bandAdded);
      lowAdded = Quad.mulAdd(input.quad(i), lowFromInput.quad(i), lowAdded);
    }

    // Each turn hands the end of every run to the next, so one more lane has its true start.
    const firstBand = f32x4.splat(this.bandState);
    const firstLow = f32x4.splat(this.lowState);
    let band = firstBand;
    let low = firstLow;
    for (let run = 1; run < 4; run++) {
      const bandEnd = Quad.mulAdd(band, tuning.bandFromBand, Quad.mulAdd(low, tuning.bandFromLow, bandAdded));
      const lowEnd = Quad.mulAdd(band, tuning.lowFromBand, Quad.mulAdd(low, tuning.lowFromLow, lowAdded));
      band = f32x4.shuffle(firstBand, bandEnd, 3, 4, 5, 6);
      low = f32x4.shuffle(firstLow, lowEnd, 3, 4, 5, 6);
    }

    const bandStep = tuning.bandStep;
    const bandKept = tuning.bandKept;
    const lowStep = tuning.lowStep;
    const lowOut = this.low;
    const bandOut = this.band;
    let most = f32x4.splat(0);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const error = f32x4.sub(input.quad(i), low);
      const nextLow = Quad.mulAdd(lowStep.quad(i), error, Quad.mulAdd(bandStep.quad(i), band, low));
      const nextBand = Quad.mulAdd(bandStep.quad(i), error, f32x4.mul(bandKept.quad(i), band));
      lowOut.setQuad(i, Quad.scale(f32x4.add(low, nextLow), 0.5));
      bandOut.setQuad(i, Quad.scale(f32x4.add(band, nextBand), 0.5));
      most = f32x4.pmax(most, f32x4.abs(nextBand));
      low = nextLow;
      band = nextBand;
    }
    if (v128.any_true(f32x4.gt(most, f32x4.splat(tuning.knee)))) return false;
    this.bandState = flush(f32x4.extract_lane(band, 3));
    this.lowState = flush(f32x4.extract_lane(low, 3));
    return true;
  }

  private filterSamples(): void {
    const input = this.input;
    const bandStep = this.tuning.bandStep;
    const bandKept = this.tuning.bandKept;
    const lowStep = this.tuning.lowStep;
    const lowOut = this.low;
    const bandOut = this.band;
    const knee = this.tuning.knee;
    let band = this.bandState;
    let low = this.lowState;
    let saturated = false;
    for (let sample = 0; sample < BLOCK_SIZE; sample++) {
      const i = laneIndex(sample);
      const error = input[i] - low;
      const step = bandStep[i];
      const nextLow = lowStep[i] * error + (step * band + low);
      let nextBand = step * error + bandKept[i] * band;
      if (abs(nextBand) > knee) {
        // The excess leaks away through the integrator, which rounds the corner off.
        nextBand -= step * (nextBand - copysign(knee, nextBand));
        saturated = true;
      }
      lowOut[i] = 0.5 * (low + nextLow);
      bandOut[i] = 0.5 * (band + nextBand);
      low = nextLow;
      band = nextBand;
    }
    this.bandState = flush(band);
    this.lowState = flush(low);
    this.saturated = saturated;
  }
}

/** Blends a signal into an overdriven copy of itself as `drive` goes from 0 to 1. */
export function overdrive(out: Block, input: Block, drive: Block, fullGain: f32): void {
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const gain = Quad.mulAdd(drive.quad(i), f32x4.splat(fullGain - 1), f32x4.splat(1));
    out.setQuad(i, Quad.lerp(input.quad(i), Quad.saturate(f32x4.mul(input.quad(i), gain)), drive.quad(i)));
  }
}
