import { Block } from "./block";
import { Lanes, RUN } from "./lanes";
import { clamp, lesser, PI } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE, samplePeriod } from "./rate";
import { SvfStep } from "./swept-svf";

export const LOWEST_HZ: f32 = 20;
export const HIGHEST_HZ: f32 = 20000;
/** log2(1000): a unit of sweep spans that whole range. */
const SWEEP_OCTAVES: f32 = 9.965784;
/** In cycles a sample, for the lowest sample rates. */
const NEAR_NYQUIST: f32 = 0.46;

/** Damping (1/Q) at no resonance, which is flat, and at full resonance, where less than none makes the filter sing. */
const FLAT_DAMPING: f32 = Mathf.SQRT2;
const SINGING_DAMPING: f32 = -0.05;
const DAMPING_SPAN: f32 = FLAT_DAMPING - SINGING_DAMPING;
/** The share of that span that is straight, the rest being a square: Q is near 4 at 0.7, and infinite at 0.95. */
const STRAIGHT_SHARE: f32 = 0.6;
/** Where the feedback starts to saturate: out of the way of a clean signal, and lower as the filter nears singing. */
const CLEAN_KNEE: f32 = 3;
const SINGING_KNEE: f32 = 0.65;
const KNEE_SLOPE: f32 = 6;

/** A sweep that bends by less than this a sample stays within 8 cents of a straight line over a run. */
const GENTLE_BEND: f32 = 1e-4;
const LAST: i32 = BLOCK_SIZE - 4;

/** A block's coefficients for `ResonantSvf`, in lane order. */
export class ResonantTuning {
  readonly bandStep: Block = new Block();
  readonly bandKept: Block = new Block();
  readonly lowStep: Block = new Block();
  readonly damping: Block = new Block();
  knee: f32 = CLEAN_KNEE;

  /** What each input sample, and each state at the start of a run, adds to the states at its end. */
  readonly bandFromInput: Block = new Block();
  readonly lowFromInput: Block = new Block();
  bandFromBand: v128;
  bandFromLow: v128;
  lowFromBand: v128;
  lowFromLow: v128;

  /**
   * The cutoff is `baseHz` × 1000^`sweep`; `resonance` is held within 0 to 1. If they all move `gently`, only the ends
   * of each run are worked out, and lines drawn between them.
   */
  tune(baseHz: Block, sweep: Block, resonance: Block, gently: bool): void {
    const highest = f32x4.splat(lesser(HIGHEST_HZ, NEAR_NYQUIST / samplePeriod));
    const zero = f32x4.splat(0);
    const one = f32x4.splat(1);
    for (let step = 0; step < RUN; step += gently ? RUN - 1 : 1) {
      const hz = f32x4.mul(Lanes.gather(baseHz, step), Quad.exp2(Quad.scale(Lanes.gather(sweep, step), SWEEP_OCTAVES)));
      const x = Quad.scale(Quad.clamp(hz, f32x4.splat(LOWEST_HZ), highest), PI * samplePeriod);
      const calm = Quad.clamp(f32x4.sub(one, Lanes.gather(resonance, step)), zero, one);
      const curved = Quad.mulAdd(calm, f32x4.splat(1 - STRAIGHT_SHARE), f32x4.splat(STRAIGHT_SHARE));
      const damping = Quad.mulAdd(Quad.scale(calm, DAMPING_SPAN), curved, f32x4.splat(SINGING_DAMPING));
      this.damping.setQuad(4 * step, damping);
      SvfStep.write(this.bandKept, this.bandStep, this.lowStep, 4 * step, x, damping);
    }
    if (gently) {
      drawBetweenEnds(this.bandStep);
      drawBetweenEnds(this.bandKept);
      drawBetweenEnds(this.lowStep);
      drawBetweenEnds(this.damping);
    }
    this.knee = clamp(SINGING_KNEE + KNEE_SLOPE * (1 - resonance.value), SINGING_KNEE, CLEAN_KNEE);
    this.compose();
  }

  /** Multiplies the steps of each run together, from its last to its first. */
  @inline private compose(): void {
    const bandStep = this.bandStep;
    const bandKept = this.bandKept;
    const lowStep = this.lowStep;
    const bandFromInput = this.bandFromInput;
    const lowFromInput = this.lowFromInput;
    let bandFromBand = f32x4.splat(1);
    let bandFromLow = f32x4.splat(0);
    let lowFromBand = bandFromLow;
    let lowFromLow = bandFromBand;
    for (let i = LAST; i >= 0; i -= 4) {
      const step = bandStep.quad(i);
      const toBand = Quad.mulAdd(bandFromBand, step, f32x4.mul(bandFromLow, lowStep.quad(i)));
      const toLow = Quad.mulAdd(lowFromBand, step, f32x4.mul(lowFromLow, lowStep.quad(i)));
      bandFromBand = Quad.mulAdd(bandFromBand, bandKept.quad(i), f32x4.mul(bandFromLow, step));
      lowFromBand = Quad.mulAdd(lowFromBand, bandKept.quad(i), f32x4.mul(lowFromLow, step));
      bandFromLow = f32x4.sub(bandFromLow, toBand);
      lowFromLow = f32x4.sub(lowFromLow, toLow);
      bandFromInput.setQuad(i, toBand);
      lowFromInput.setQuad(i, toLow);
    }
    this.bandFromBand = bandFromBand;
    this.bandFromLow = bandFromLow;
    this.lowFromBand = lowFromBand;
    this.lowFromLow = lowFromLow;
  }
}

/** Each step shrinks the state or keeps its size, so a step between two of them does too: this cannot be unstable. */
function drawBetweenEnds(lanes: Block): void {
  let value = lanes.quad(0);
  const slope = Quad.scale(f32x4.sub(lanes.quad(LAST), value), 1 / f32(RUN - 1));
  for (let i = 4; i < LAST; i += 4) {
    value = f32x4.add(value, slope);
    lanes.setQuad(i, value);
  }
}

/** Whether a control is near enough to a straight line, as an envelope is and a tone is not. `span` is its size. */
export function movesGently(control: Block, span: f32): bool {
  let most = f32x4.splat(0);
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const at = min(i, LAST - 2);
    const middle = control.quad(at + 1);
    const bend = f32x4.sub(f32x4.add(control.quad(at), control.quad(at + 2)), f32x4.add(middle, middle));
    most = f32x4.pmax(most, f32x4.abs(bend));
  }
  return !v128.any_true(f32x4.gt(most, f32x4.splat(GENTLE_BEND * span)));
}
