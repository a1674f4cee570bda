import { Block } from "./block";
import { PI } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** Two quads run side by side, as one alone would spend its time waiting on its own last sample. */
const GROUP: i32 = 8;

/**
 * Up to 32 band-pass filters with one input and one output: the modes of a body, or the formants of a voice. Each is
 * the filter of svf.ts, so it peaks at a gain of its Q and can be retuned while it rings.
 */
export class ResonatorBank {
  /** One value a filter. Call `tune` after changing them. Frequencies are in cycles a sample. */
  readonly frequencies: Block = new Block();
  readonly qs: Block = new Block();
  readonly gains: Block = new Block();

  private readonly charges: Block = new Block();
  private readonly leaks: Block = new Block();
  private readonly losses: Block = new Block();
  private readonly bands: Block = new Block();
  private readonly lows: Block = new Block();

  constructor(private readonly count: i32) {
    this.qs.fill(1);
  }

  reset(): void {
    this.bands.fill(0);
    this.lows.fill(0);
  }

  tune(): void {
    const one = f32x4.splat(1);
    for (let n = 0; n < this.count; n += 4) {
      // The Padé approximant of `prewarp`.
      const x = Quad.scale(Quad.clamp(this.frequencies.quad(n), f32x4.splat(0), f32x4.splat(0.49)), PI);
      const x2 = f32x4.mul(x, x);
      const above = Quad.mulAdd(x2, f32x4.sub(x2, f32x4.splat(105)), f32x4.splat(945));
      const below = Quad.mulAdd(x2, Quad.mulAdd(x2, f32x4.splat(15), f32x4.splat(-420)), f32x4.splat(945));
      const gain = f32x4.div(f32x4.mul(x, above), below);
      const feedback = f32x4.add(gain, f32x4.div(one, this.qs.quad(n)));
      const charge = f32x4.div(f32x4.add(gain, gain), Quad.mulAdd(gain, feedback, one));
      this.charges.setQuad(n, charge);
      this.leaks.setQuad(n, f32x4.mul(charge, gain));
      this.losses.setQuad(n, f32x4.mul(charge, feedback));
    }
  }

  /** Strikes one filter alone, as an impulse of this height at its input would. */
  kick(filter: i32, height: f32): void {
    this.bands[filter] += height * this.charges[filter];
  }

  /** Writes the sum of the filters into samples `from` up to `to`. `out` may not be `input`. */
  process(input: Block, out: Block, from: i32 = 0, to: i32 = BLOCK_SIZE): void {
    for (let i = from; i < to; i++) out[i] = 0;
    for (let n = 0; n < this.count; n += GROUP) this.addGroup(n, input, out, from, to);
  }

  private addGroup(a: i32, input: Block, out: Block, from: i32, to: i32): void {
    const b = a + 4;
    const chargeA = this.charges.quad(a);
    const chargeB = this.charges.quad(b);
    const leakA = this.leaks.quad(a);
    const leakB = this.leaks.quad(b);
    const lossA = this.losses.quad(a);
    const lossB = this.losses.quad(b);
    const gainA = this.gains.quad(a);
    const gainB = this.gains.quad(b);
    let bandA = this.bands.quad(a);
    let bandB = this.bands.quad(b);
    let lowA = this.lows.quad(a);
    let lowB = this.lows.quad(b);
    // A trapezoidal integrator's output is the mean of its states before and after.
    let before = Quad.sum(Quad.mulAdd(bandA, gainA, f32x4.mul(bandB, gainB)));
    for (let i = from; i < to; i++) {
      const x = f32x4.splat(input[i]);
      const errorA = f32x4.sub(x, lowA);
      const errorB = f32x4.sub(x, lowB);
      lowA = Quad.mulAdd(errorA, leakA, Quad.mulAdd(bandA, chargeA, lowA));
      lowB = Quad.mulAdd(errorB, leakB, Quad.mulAdd(bandB, chargeB, lowB));
      bandA = Quad.mulAdd(errorA, chargeA, f32x4.sub(bandA, f32x4.mul(bandA, lossA)));
      bandB = Quad.mulAdd(errorB, chargeB, f32x4.sub(bandB, f32x4.mul(bandB, lossB)));
      const after = Quad.sum(Quad.mulAdd(bandA, gainA, f32x4.mul(bandB, gainB)));
      out[i] += 0.5 * (before + after);
      before = after;
    }
    this.bands.setQuad(a, Quad.flush(bandA));
    this.bands.setQuad(b, Quad.flush(bandB));
    this.lows.setQuad(a, Quad.flush(lowA));
    this.lows.setQuad(b, Quad.flush(lowB));
  }
}
