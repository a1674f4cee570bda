import { Block } from "./block";
import { exp, flush, sine, TWO_PI } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** A sine whose phase is modulated by another, which may itself be driven by a smoothed copy of the first. */
export class FmPair {
  /** How far the smoothing goes in 0 to 3 samples, and what each of four samples leaves in it. */
  private readonly reach: v128;
  private readonly weights: v128;
  private readonly kept: f32;
  private readonly pole: f32;

  private smoothed: f32 = 0;
  private last: f32 = 0;
  /** In cycles: how far feedback into its frequency has carried the modulator. */
  private drift: f32 = 0;

  /** The smoothing's cutoff is in cycles a sample. */
  constructor(smoothing: f32) {
    const pole = exp(-TWO_PI * smoothing);
    const squared = pole * pole;
    this.reach = f32x4(0, 1 - pole, 1 - squared, 1 - squared * pole);
    this.weights = Quad.scale(f32x4(squared * pole, squared, pole, 1), 1 - pole);
    this.kept = squared * squared;
    this.pole = pole;
  }

  reset(): void {
    this.smoothed = 0;
    this.last = 0;
    this.drift = 0;
  }

  /** Phases and the index are in cycles. Feedback goes either `toPhase`, in cycles, or `toFrequency`, per sample. */
  render(out: Block, carrier: Block, modulator: Block, index: Block, toPhase: Block, toFrequency: f32): void {
    if (toFrequency === 0 && toPhase[0] === 0 && toPhase.value === 0) {
      out.scale(modulator, 1, this.drift);
      out.sine(out);
      out.multiply(out, index);
      out.add(carrier);
      out.sine(out);
    } else if (TWO_PI * TWO_PI * toPhase.value * index.value > 1) {
      this.oneByOne(out, carrier, modulator, index, toPhase);
    } else this.inFours(out, carrier, modulator, index, toPhase, toFrequency);
  }

  /** With a loop gain above 1, any delay in the loop would make it whistle. */
  private oneByOne(out: Block, carrier: Block, modulator: Block, index: Block, toPhase: Block): void {
    const pole = this.pole;
    const drift = this.drift;
    let smoothed = this.smoothed;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const sample = sine(carrier[i] + index[i] * sine(modulator[i] + drift + toPhase[i] * smoothed));
      smoothed = pole * smoothed + (1 - pole) * sample;
      out[i] = sample;
    }
    this.smoothed = flush(smoothed);
    this.last = out.value;
  }

  /** Makes four samples at once, on the guess that the last one holds: the smoothing is too slow to tell. */
  private inFours(out: Block, carrier: Block, modulator: Block, index: Block, toPhase: Block, toFrequency: f32): void {
    const reach = this.reach;
    const weights = this.weights;
    const kept = this.kept;
    const driftAhead = Quad.scale(f32x4(1, 2, 3, 4), toFrequency);
    let smoothed = this.smoothed;
    let last = this.last;
    let drift = this.drift;
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const feedback = Quad.lerp(f32x4.splat(smoothed), f32x4.splat(last), reach);
      const unfed = f32x4.add(modulator.quad(i), f32x4.splat(drift));
      const modulation = Quad.sine(Quad.mulAdd(feedback, f32x4.add(toPhase.quad(i), driftAhead), unfed));
      const samples = Quad.sine(Quad.mulAdd(modulation, index.quad(i), carrier.quad(i)));
      out.setQuad(i, samples);
      drift += toFrequency * Quad.sum(feedback);
      smoothed = kept * smoothed + Quad.sum(f32x4.mul(samples, weights));
      last = f32x4.extract_lane(samples, 3);
    }
    this.smoothed = flush(smoothed);
    this.last = last;
    this.drift = drift - nearest(drift);
  }
}
