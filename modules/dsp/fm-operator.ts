import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** A sine to about 1 %, in a third of the steps of `sine`: a feedback loop has to wait for each of them. */
function roughSine(cycles: f32, gain: f32): f32 {
  const x = cycles - nearest(cycles);
  const square = x * x;
  return gain * x * (0.25 - square) * (24.85 - 54.5 * square);
}

/**
 * A sine whose phase other operators can modulate. Each block goes: `advance`, which fills it with phases in cycles;
 * `add` for each modulator, or `feedBack`; then `sound`, which turns the phases into its output.
 */
export class FmOperator extends Block {
  private readonly gains: Block = new Block();
  private phase: f32 = 0;
  /** The last two samples that were fed back. */
  private last: f32 = 0;
  private beforeLast: f32 = 0;

  /** Falls silent, at the given phase. */
  reset(phase: f32): void {
    this.gains.fill(0);
    this.phase = phase;
    this.last = 0;
    this.beforeLast = 0;
  }

  /** Where its gain stood at the end of the last block. */
  @inline get gain(): f32 {
    return this.gains.value;
  }

  /** The frequency is in cycles a sample. The gain moves to its new value as `curve` goes from 0 to 1. */
  advance(frequency: f32, gain: f32, curve: Block): void {
    const gains = this.gains;
    const from = f32x4.splat(gains.value);
    const change = f32x4.sub(f32x4.splat(gain), from);
    const stride = f32x4.splat(4 * frequency);
    let phases = Quad.mulAdd(f32x4(1, 2, 3, 4), f32x4.splat(frequency), f32x4.splat(this.phase));
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      this.setQuad(i, phases);
      gains.setQuad(i, Quad.mulAdd(curve.quad(i), change, from));
      phases = f32x4.add(phases, stride);
    }
    const phase = this.phase + f32(BLOCK_SIZE) * frequency;
    this.phase = phase - floor(phase);
  }

  /**
   * Modulates itself with the mean of its last two samples, which keeps the loop from ringing at Nyquist. The loop may
   * go on through one or two operators that it modulates in turn; those must have advanced already.
   */
  feedBack(amount: f32, second: FmOperator | null, third: FmOperator | null): void {
    const gains = this.gains;
    const share: f32 = 0.5 * amount;
    let last = this.last;
    let beforeLast = this.beforeLast;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const phase = this[i] + beforeLast + last;
      this[i] = phase;
      beforeLast = last;
      if (second) {
        last = roughSine(second[i] + roughSine(phase, gains[i]), second.gains[i]);
        if (third) last = roughSine(third[i] + last, third.gains[i]);
        last *= share;
      } else last = roughSine(phase, gains[i] * share);
    }
    this.last = last;
    this.beforeLast = beforeLast;
  }

  sound(): void {
    const gains = this.gains;
    if (gains[0] === 0 && gains.value === 0) {
      this.fill(0);
      return;
    }
    for (let i = 0; i < BLOCK_SIZE; i += 4) this.setQuad(i, f32x4.mul(Quad.sine(this.quad(i)), gains.quad(i)));
  }
}
