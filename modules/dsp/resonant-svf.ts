import { Block } from "./block";
import { clamp, flush, PI } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE, samplePeriod } from "./rate";

/** Damping (1/Q) at no resonance, which is flat, and at full resonance, where less than none makes the filter sing. */
const FLAT_DAMPING: f32 = Mathf.SQRT2;
const SINGING_DAMPING: f32 = -0.05;
/** The share of that span that is straight, the rest being a square: Q is near 4 at 0.7, and infinite at 0.95. */
const STRAIGHT_SHARE: f32 = 0.6;
/** Where the feedback starts to saturate: out of the way of a clean signal, and lower as the filter nears singing. */
const CLEAN_KNEE: f32 = 3;
const SINGING_KNEE: f32 = 0.65;
const KNEE_SLOPE: f32 = 6;
/** What starts the oscillation, as noise does in a circuit. */
const NUDGE: f32 = 0.003;

/**
 * The filter of svf.ts, retuned at every sample and with saturation in its feedback, so that it can oscillate.
 * Below the knee it is exactly linear.
 */
export class ResonantSvf {
  /** The responses to the last block. The others follow from them: notch = input - damping × band = high + low. */
  readonly low: Block = new Block();
  readonly band: Block = new Block();
  readonly damping: Block = new Block();

  private readonly bandStep: Block = new Block();
  private readonly bandKept: Block = new Block();
  private readonly lowStep: Block = new Block();
  private knee: f32 = CLEAN_KNEE;
  private bandState: f32 = 0;
  private lowState: f32 = 0;

  reset(): void {
    this.bandState = 0;
    this.lowState = 0;
  }

  /** Whether it would put out silence, given silence. */
  get atRest(): bool {
    return this.bandState === 0 && this.lowState === 0 && this.damping.value >= 0;
  }

  /** `resonance` is from 0 to 1. */
  tune(cutoffHz: Block, resonance: Block): void {
    const one = f32x4.splat(1);
    const span = FLAT_DAMPING - SINGING_DAMPING;
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const calm = f32x4.sub(one, resonance.quad(i));
      const slope = Quad.mulAdd(calm, f32x4.splat(span * (1 - STRAIGHT_SHARE)), f32x4.splat(span * STRAIGHT_SHARE));
      const damping = Quad.mulAdd(calm, slope, f32x4.splat(SINGING_DAMPING));
      const x = f32x4.pmin(Quad.scale(cutoffHz.quad(i), PI * samplePeriod), f32x4.splat(PI * 0.46));
      const x2 = f32x4.mul(x, x);
      const above = f32x4.mul(x, Quad.mulAdd(x2, f32x4.sub(x2, f32x4.splat(105)), f32x4.splat(945)));
      const below = Quad.mulAdd(x2, Quad.mulAdd(x2, f32x4.splat(15), f32x4.splat(-420)), f32x4.splat(945));
      const gain = f32x4.div(above, below);
      const scale = f32x4.div(f32x4.splat(2), Quad.mulAdd(gain, f32x4.add(gain, damping), one));
      const bandStep = f32x4.mul(gain, scale);
      this.damping.setQuad(i, damping);
      this.bandStep.setQuad(i, bandStep);
      this.bandKept.setQuad(i, f32x4.sub(scale, one));
      this.lowStep.setQuad(i, f32x4.mul(gain, bandStep));
    }
    this.knee = clamp(SINGING_KNEE + KNEE_SLOPE * (1 - resonance.value), 0, CLEAN_KNEE);
  }

  process(input: Block): void {
    const knee = this.knee;
    let band = this.bandState;
    let low = this.lowState;
    if (this.damping.value < 0 && abs(band) + abs(low) < NUDGE / 2) band += NUDGE;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const error = input[i] - low;
      const step = this.bandStep[i];
      const nextLow = this.lowStep[i] * error + (step * band + low);
      let nextBand = step * error + this.bandKept[i] * band;
      if (abs(nextBand) > knee) nextBand -= step * (nextBand - copysign(knee, nextBand));
      this.low[i] = 0.5 * (low + nextLow);
      this.band[i] = 0.5 * (band + nextBand);
      low = nextLow;
      band = nextBand;
    }
    this.bandState = flush(band);
    this.lowState = flush(low);
  }
}

/** Blends a signal into an overdriven copy of itself as `drive` goes from 0 to 1. */
export function overdrive(out: Block, input: Block, drive: Block, fullGain: f32): void {
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const gain = Quad.mulAdd(drive.quad(i), f32x4.splat(fullGain - 1), f32x4.splat(1));
    out.setQuad(i, Quad.lerp(input.quad(i), Quad.saturate(f32x4.mul(input.quad(i), gain)), drive.quad(i)));
  }
}
