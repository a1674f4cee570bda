import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

const TAPS: i32 = 4;

/** Plays a signal that was computed at a slower clock, along a cubic B-spline, which leaves little of its images. */
export class SplineUpsampler {
  /** The last ticks of the block before, then this block's. */
  private readonly ticks: StaticArray<f32> = new StaticArray<f32>(BLOCK_SIZE + 2 * TAPS);

  reset(): void {
    v128.store(changetype<usize>(this.ticks), f32x4.splat(0));
  }

  /**
   * The clock stands at `phase`, from 0 to 1, and moves by `step` in each sample, which is at most 1. `input` has one
   * value for each time that it passes a whole number.
   */
  process(input: Block, out: Block, phase: f32, step: f32): void {
    const ticks = changetype<usize>(this.ticks);
    changetype<Block>(ticks + usize(TAPS << 2)).copy(input);
    const one = f32x4.splat(1);
    const stride = f32x4.splat(4 * step);
    let places = Quad.mulAdd(f32x4(1, 2, 3, 4), f32x4.splat(step), f32x4.splat(phase));
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const whole = f32x4.floor(places);
      // Adding 2^21 leaves four times the whole number, its offset in bytes, in the low bits.
      const offsets = v128.and(f32x4.add(whole, f32x4.splat(2097152)), i32x4.splat(0xff));
      const w = v128.load(ticks + usize(i32x4.extract_lane(offsets, 0)));
      const x = v128.load(ticks + usize(i32x4.extract_lane(offsets, 1)));
      const y = v128.load(ticks + usize(i32x4.extract_lane(offsets, 2)));
      const z = v128.load(ticks + usize(i32x4.extract_lane(offsets, 3)));
      const earlyWx = f32x4.shuffle(w, x, 0, 4, 1, 5);
      const earlyYz = f32x4.shuffle(y, z, 0, 4, 1, 5);
      const lateWx = f32x4.shuffle(w, x, 2, 6, 3, 7);
      const lateYz = f32x4.shuffle(y, z, 2, 6, 3, 7);
      const a = f32x4.shuffle(earlyWx, earlyYz, 0, 1, 4, 5);
      const b = f32x4.shuffle(earlyWx, earlyYz, 2, 3, 6, 7);
      const c = f32x4.shuffle(lateWx, lateYz, 0, 1, 4, 5);
      const d = f32x4.shuffle(lateWx, lateYz, 2, 3, 6, 7);
      // The straight line from b to c, bowed by the curvature at each of them.
      const after = f32x4.sub(places, whole);
      const before = f32x4.sub(one, after);
      const rise = f32x4.sub(c, b);
      const early = f32x4.mul(f32x4.add(rise, f32x4.sub(a, b)), f32x4.mul(before, f32x4.mul(before, before)));
      const late = f32x4.mul(f32x4.sub(f32x4.sub(d, c), rise), f32x4.mul(after, f32x4.mul(after, after)));
      out.setQuad(i, Quad.mulAdd(f32x4.add(early, late), f32x4.splat(1.0 / 6), Quad.mulAdd(rise, after, b)));
      places = f32x4.add(places, stride);
    }
    v128.store(ticks, v128.load(ticks + (usize(ticksIn(phase, step, BLOCK_SIZE)) << 2)));
  }
}

/** How often such a clock ticks in a number of samples. */
export function ticksIn(phase: f32, step: f32, samples: i32): i32 {
  return min(i32(phase + step * f32(samples)), BLOCK_SIZE);
}
