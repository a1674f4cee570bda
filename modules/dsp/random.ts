/** Scrambles a word so that neighbouring inputs give unrelated outputs. */
export function scramble(word: u32): u32 {
  let x = (word ^ (word >>> 16)) * 0x85ebca6b;
  x = (x ^ (x >>> 13)) * 0xc2b2ae35;
  return x ^ (x >>> 16);
}

/** Steps the counter through all 2^32 values: 2^32 over the golden ratio. */
export const RANDOM_STRIDE: u32 = 0x9e3779b9;

/** A scrambled counter. Every state is valid, and one draw does not wait for the last. */
export class Random {
  state: u32 = 0;

  @inline bits(): u32 {
    this.state += RANDOM_STRIDE;
    return scramble(this.state);
  }

  /** From 0 up to, but never, 1. */
  @inline uniform(): f32 {
    return f32(i32(this.bits() >>> 8)) * (1.0 / 16777216);
  }

  /** From -1 to 1. */
  @inline bipolar(): f32 {
    return f32(i32(this.bits())) * (1.0 / 2147483648.0);
  }

  /** A whole number from 0 to `count - 1`. */
  below(count: i32): i32 {
    return i32((u64(this.bits()) * u64(count)) >>> 32);
  }

  chance(probability: f32): bool {
    return this.uniform() < probability;
  }
}
