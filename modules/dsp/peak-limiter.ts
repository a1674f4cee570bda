import { Block } from "./block";
import { decayPerSample, flush, greater } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** Turns a signal down by as much as its recent peaks exceed 1. It does not look ahead, so attacks get through. */
export class PeakLimiter {
  private readonly attack: f32;
  private readonly release: f32;
  private peak: f32 = 0;

  constructor(attackSeconds: f32, releaseSeconds: f32) {
    // The follower moves once in four samples, by the sum of what each of them asks.
    this.attack = 0.25 * (1 - decayPerSample(0.25 * attackSeconds));
    this.release = 0.25 * (1 - decayPerSample(0.25 * releaseSeconds));
  }

  reset(): void {
    this.peak = 0;
  }

  process(signal: Block): void {
    const attack = f32x4.splat(this.attack);
    const release = f32x4.splat(this.release);
    let peak = this.peak;
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const samples = signal.quad(i);
      const excess = f32x4.sub(f32x4.abs(samples), f32x4.splat(peak));
      const before = f32x4.splat(greater(peak, 1));
      peak += Quad.sum(f32x4.pmax(f32x4.mul(excess, attack), f32x4.mul(excess, release)));
      signal.setQuad(
        i,
        f32x4.div(samples, Quad.lerp(before, f32x4.splat(greater(peak, 1)), f32x4(0.25, 0.5, 0.75, 1))),
      );
    }
    this.peak = flush(peak);
  }
}
