import { Block } from "./block";
import { Curve } from "./curve";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/**
 * A trace of DC. Added to what enters a loop, it holds every state above the denormals for less than flushing each
 * would cost, and it is small enough for one `flush` to remove at the end.
 */
export const BIAS: f32 = 1e-18;

/** The end of the ring is repeated before its start, so that a block and its interpolation are read in one piece. */
const LEAD: i32 = BLOCK_SIZE + 8;

/**
 * A delay line that is read and written a block at a time, in SIMD. A delay counts back from the block that is about
 * to be written, so it is at least a block long.
 */
export class BlockDelay {
  private readonly samples: StaticArray<f32>;
  private readonly size: i32;
  private head: i32 = 0;
  /** How far back reads may go. Older memory reads as the silent lead, so that a reset has only that to clear. */
  private reach: i32 = LEAD;

  constructor(longest: i32) {
    const size = (longest + 2 * LEAD) & -BLOCK_SIZE;
    this.samples = new StaticArray<f32>(LEAD + size);
    this.size = size;
  }

  reset(): void {
    memory.fill(changetype<usize>(this.samples), 0, usize(LEAD) << 2);
    this.head = 0;
    this.reach = LEAD;
  }

  /** The block that went in `delay` samples ago: a view of the line's memory, good until the next write. */
  @inline at(delay: i32): Block {
    const index = this.head + LEAD - min(delay, this.reach);
    return changetype<Block>(changetype<usize>(this.samples) + (usize(index + ((index >> 31) & this.size)) << 2));
  }

  /** Where the next block goes. Fill it, then `advance`. */
  @inline get next(): Block {
    return changetype<Block>(changetype<usize>(this.samples) + (usize(this.head + LEAD) << 2));
  }

  advance(): void {
    this.head += BLOCK_SIZE;
    this.reach = min(this.reach + BLOCK_SIZE, this.size);
    if (this.head < this.size) return;
    this.head = 0;
    const start = changetype<usize>(this.samples);
    memory.copy(start, start + (usize(this.size) << 2), usize(LEAD) << 2);
  }

  /** Makes `out` into `base` plus a tap whose delay drifts by a small part of a sample over the block. */
  addDrifting(out: Block, base: Block, gain: f32, from: f32, to: f32): void {
    const whole = i32((from + to) * 0.5) + 1;
    const past = this.at(whole + 1);
    const step = (from - to) / f32(BLOCK_SIZE);
    const stride = f32x4.splat(4 * step);
    let fraction = Quad.mulAdd(f32x4(1, 2, 3, 4), f32x4.splat(step), f32x4.splat(f32(whole) - from));
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const tap = Curve.through(past.quad(i), past.quad(i + 1), past.quad(i + 2), past.quad(i + 3), fraction);
      out.setQuad(i, Quad.mulAdd(tap, f32x4.splat(gain), base.quad(i)));
      fraction = f32x4.add(fraction, stride);
    }
  }

  /**
   * Passes a block through the line as a Schroeder all-pass; `out` may be `input`. What leaves the delay is multiplied
   * by `kept`, so that inside a reverb its ringing dies at the same rate as all else. The input must carry `BIAS`.
   */
  allPass(input: Block, out: Block, delay: i32, gain: f32, kept: f32): void {
    const past = this.at(delay);
    const next = this.next;
    const gains = f32x4.splat(gain);
    const keep = f32x4.splat(kept);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const delayed = f32x4.mul(past.quad(i), keep);
      const inner = Quad.mulAdd(delayed, gains, input.quad(i));
      next.setQuad(i, inner);
      out.setQuad(i, f32x4.sub(delayed, f32x4.mul(inner, gains)));
    }
    this.advance();
  }
}
