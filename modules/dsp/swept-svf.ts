import { Block } from "./block";
import { flush, PI } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

// biome-ignore lint/complexity/noStaticOnlyClass: only methods can carry `@inline`
export class SvfStep {
  /** Writes four sets of coefficients at `i`. `x` is π times the frequency in cycles a sample. */
  @inline static write(bandKept: Block, bandStep: Block, lowStep: Block, i: i32, x: v128, damping: v128): void {
    // The integrators' gain is the fraction of `prewarp`, left undivided so that one division serves for all.
    const x2 = f32x4.mul(x, x);
    const one = f32x4.splat(1);
    const above = f32x4.mul(x, Quad.mulAdd(x2, Quad.mulAdd(x2, f32x4.splat(1.0 / 945), f32x4.splat(-1.0 / 9)), one));
    const below = Quad.mulAdd(x2, Quad.mulAdd(x2, f32x4.splat(1.0 / 63), f32x4.splat(-4.0 / 9)), one);
    const below2 = f32x4.mul(below, below);
    const scale = f32x4.div(f32x4.splat(2), Quad.mulAdd(above, Quad.mulAdd(damping, below, above), below2));
    const step = f32x4.mul(above, scale);
    bandKept.setQuad(i, f32x4.sub(f32x4.mul(below2, scale), one));
    bandStep.setQuad(i, f32x4.mul(step, below));
    lowStep.setQuad(i, f32x4.mul(step, above));
  }
}

/** A block of coefficients for `SweptSvf`, which several filters may share. */
export class SvfSweep {
  readonly bandKept: Block = new Block();
  readonly bandStep: Block = new Block();
  readonly lowStep: Block = new Block();

  /** Frequencies are in cycles a sample; damping is 1/Q. */
  tune(frequencies: Block, damping: Block): void {
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const x = Quad.scale(f32x4.pmin(frequencies.quad(i), f32x4.splat(0.49)), PI);
      SvfStep.write(this.bandKept, this.bandStep, this.lowStep, i, x, damping.quad(i));
    }
  }
}

/** The filter of `Svf`, retuned at every sample, for sweeps too fast to take a block at a time. */
export class SweptSvf {
  /** The band-pass response to the last block. */
  readonly band: Block = new Block();
  private bandState: f32 = 0;
  private lowState: f32 = 0;

  reset(): void {
    this.bandState = 0;
    this.lowState = 0;
  }

  /** `out` may be `input`. */
  lowPass(input: Block, out: Block, sweep: SvfSweep): void {
    const bandKept = sweep.bandKept;
    const bandStep = sweep.bandStep;
    const lowStep = sweep.lowStep;
    const bandOut = this.band;
    let band = this.bandState;
    let low = this.lowState;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const error = input[i] - low;
      const step = bandStep[i];
      const nextLow = lowStep[i] * error + (step * band + low);
      const nextBand = step * error + bandKept[i] * band;
      out[i] = 0.5 * (low + nextLow);
      bandOut[i] = 0.5 * (band + nextBand);
      low = nextLow;
      band = nextBand;
    }
    this.bandState = flush(band);
    this.lowState = flush(low);
  }
}
