import { Block } from "./block";
import { BIAS } from "./block-delay";
import { exp2, lesser, sine } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** Multiplies decibels into a power of two of the amplitude. */
export const OCTAVES_PER_DECIBEL: f32 = 0.16609640474;

/** A one-pole low-pass that works on four samples at once, and is tuned by how much treble it takes away. */
export class Damper {
  private pole: f32 = 0;
  private last: f32 = 0;

  reset(): void {
    this.last = 0;
  }

  /** Makes it lose so many decibels at a frequency in cycles a sample, whatever the sample rate. */
  tune(frequency: f32, decibels: f32): void {
    // The power falls by 1 + 4p sin²(πf) / (1 - p)², solved here for the pole p.
    const height = sine(lesser(frequency, 0.5) * 0.5);
    const root = sqrt<f32>(1 + (exp2(2 * OCTAVES_PER_DECIBEL * decibels) - 1) / (height * height));
    const pole = (root - 1) / (root + 1);
    // The fourth power of a smaller one would lead a quiet signal into the denormals.
    this.pole = pole < 1e-3 ? 0 : pole;
  }

  /** `out` may be `input`, and carries `BIAS`. */
  process(input: Block, out: Block, gain: f32): void {
    const p = this.pole;
    const square = p * p;
    const charge = f32x4.splat(gain * (1 - p));
    const once = f32x4(0, p, p, p);
    const twice = f32x4(0, 0, square, square);
    const carried = f32x4(p, square, square * p, square * square);
    let last = f32x4.splat(this.last);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      // The recursion as a prefix sum: each lane gathers its neighbour, then the pair before, then the last quad.
      let y = Quad.mulAdd(input.quad(i), charge, f32x4.splat(BIAS));
      y = Quad.mulAdd(f32x4.shuffle(y, y, 0, 0, 1, 2), once, y);
      y = Quad.mulAdd(f32x4.shuffle(y, y, 0, 0, 0, 1), twice, y);
      y = Quad.mulAdd(last, carried, y);
      out.setQuad(i, y);
      last = f32x4.shuffle(y, y, 3, 3, 3, 3);
    }
    this.last = f32x4.extract_lane(last, 0);
  }
}
