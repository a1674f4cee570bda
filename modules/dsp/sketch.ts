import { Block } from "./block";
import { flush } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** A block with room for what spills over its end. */
class LongBlock extends Block {
  protected spill: v128;
}

/**
 * A block of band-limited sound drawn from straight lines, so that any number of oscillators cost only their corners.
 * Each corner is rounded by a four-point polyBLEP and polyBLAMP (Välimäki, Pekonen and Nam, 2012). The kernel lies
 * halfway between the cubic B-spline and Lagrange's: as bright as the two-point one, with less aliasing.
 */
export class Sketch {
  /** The changes, at each sample, to the line `offset + slope × time`. */
  private readonly offsets: LongBlock = new LongBlock();
  private readonly slopes: LongBlock = new LongBlock();
  /** The rounding of the corners. It starts before them, so the lines come out a sample late. */
  private readonly roundings: LongBlock = new LongBlock();
  /** Where the last block's lines ended. */
  private end: f32 = 0;

  reset(): void {
    this.roundings.setQuad(0, f32x4.splat(0));
    this.end = 0;
  }

  /** Adds a line from the start of the block. Slopes are per sample. */
  @inline line(value: f32, slope: f32): void {
    this.offsets[0] += value;
    this.slopes[0] += slope;
  }

  /** Adds a jump and a change of slope at a time from 0 up to, but not at, the block's size. */
  corner(time: f32, jump: f32, bend: f32): void {
    const before = i32(time) & (BLOCK_SIZE - 1);
    this.offsets[before + 1] += jump - bend * time;
    this.slopes[before + 1] += bend;

    const u = f32x4.splat(f32(before + 1) - time);
    let step = Quad.mulAdd(u, f32x4(1, -3, 3, -1), f32x4(0, 4, -8, 4));
    step = Quad.mulAdd(u, step, f32x4(-1, 9, -3, -5));
    step = Quad.mulAdd(u, step, f32x4(0, 2, 20, 2));
    step = Quad.mulAdd(u, step, f32x4(0, 0, -12, 0));
    let rounding = Quad.scale(step, jump);
    if (bend !== 0) {
      // The integral of the polynomial above.
      let ramp = Quad.mulAdd(u, f32x4(0.2, -0.6, 0.6, -0.2), f32x4(0, 1, -2, 1));
      ramp = Quad.mulAdd(u, ramp, f32x4(-1.0 / 3, 3, -1, -5.0 / 3));
      ramp = Quad.mulAdd(u, ramp, f32x4(0, 1, 10, 1));
      ramp = Quad.mulAdd(u, ramp, f32x4(0, 0, -12, 0));
      ramp = Quad.mulAdd(u, ramp, f32x4(0, -2.0 / 15, 64.0 / 15, -2.0 / 15));
      rounding = Quad.mulAdd(ramp, f32x4.splat(bend), rounding);
    }
    this.roundings.setQuad(before, Quad.mulAdd(rounding, f32x4.splat(1.0 / 24), this.roundings.quad(before)));
  }

  /** Writes out what has been drawn, and starts the next block. */
  finish(out: Block): void {
    const offsets = this.offsets;
    const slopes = this.slopes;
    const roundings = this.roundings;
    const zero = f32x4.splat(0);
    // A change of gain leaves the lines starting elsewhere than they ended. That gap is closed over the block.
    const gap = this.end - offsets[0];
    let offset = f32x4.splat(gap);
    let slope = f32x4.splat(gap * (-1.0 / f32(BLOCK_SIZE)));
    let time = f32x4(0, 1, 2, 3);
    let last = zero;
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      offset = Sketch.runningSum(offset, offsets.quad(i));
      slope = Sketch.runningSum(slope, slopes.quad(i));
      const lines = Quad.mulAdd(slope, time, offset);
      out.setQuad(i, f32x4.add(roundings.quad(i), f32x4.shuffle(last, lines, 3, 4, 5, 6)));
      last = lines;
      time = f32x4.add(time, f32x4.splat(4));
      offsets.setQuad(i, zero);
      slopes.setQuad(i, zero);
      roundings.setQuad(i, zero);
    }
    const endSlope = f32x4.extract_lane(slope, 3) + slopes[BLOCK_SIZE];
    this.end = flush(f32x4.extract_lane(offset, 3) + offsets[BLOCK_SIZE] + endSlope * f32(BLOCK_SIZE));
    offsets[BLOCK_SIZE] = 0;
    slopes[BLOCK_SIZE] = 0;
    roundings.setQuad(0, f32x4.add(roundings.quad(BLOCK_SIZE), f32x4.shuffle(last, zero, 3, 4, 5, 6)));
    roundings.setQuad(BLOCK_SIZE, zero);
  }

  /** Carries on from the last lane of `sums`. */
  @inline private static runningSum(sums: v128, terms: v128): v128 {
    const zero = f32x4.splat(0);
    const pairs = f32x4.add(terms, f32x4.shuffle(zero, terms, 3, 4, 5, 6));
    return f32x4.add(f32x4.add(pairs, f32x4.shuffle(zero, pairs, 2, 3, 4, 5)), f32x4.shuffle(sums, sums, 3, 3, 3, 3));
  }
}
