// The functions of math.ts on four values at once.
import { EXP2_1, EXP2_2, EXP2_3, EXP2_4, EXP2_5, EXP2_6, SINE_1, SINE_3, SINE_5, SINE_7, SINE_9, TINY } from "./math";

/** Static methods, since only methods can carry `@inline` in valid TypeScript. */
// biome-ignore lint/complexity/noStaticOnlyClass: see above
export class Quad {
  /** a × b + c */
  @inline static mulAdd(a: v128, b: v128, c: v128): v128 {
    return f32x4.add(f32x4.mul(a, b), c);
  }

  @inline static scale(x: v128, gain: f32): v128 {
    return f32x4.mul(x, f32x4.splat(gain));
  }

  @inline static lerp(from: v128, to: v128, amount: v128): v128 {
    return Quad.mulAdd(f32x4.sub(to, from), amount, from);
  }

  /** NaN becomes `low`. */
  @inline static clamp(x: v128, low: v128, high: v128): v128 {
    return f32x4.pmin(high, f32x4.pmax(low, x));
  }

  @inline static flush(x: v128): v128 {
    return v128.andnot(x, f32x4.lt(f32x4.abs(x), f32x4.splat(TINY)));
  }

  /** The part after the point, from 0 to 1. */
  @inline static wrap(x: v128): v128 {
    return f32x4.sub(x, f32x4.floor(x));
  }

  @inline static sum(x: v128): f32 {
    const pairs = f32x4.add(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
    return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
  }

  @inline static greatest(x: v128): f32 {
    const pairs = f32x4.pmax(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
    return f32x4.extract_lane(f32x4.pmax(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
  }

  /** Each lane plus those before it. */
  @inline static runningSum(x: v128): v128 {
    const zero = f32x4.splat(0);
    const pairs = f32x4.add(x, f32x4.shuffle(zero, x, 3, 4, 5, 6));
    return f32x4.add(pairs, f32x4.shuffle(zero, pairs, 2, 3, 4, 5));
  }

  @inline static exp2(x: v128): v128 {
    const held = Quad.clamp(x, f32x4.splat(-126), f32x4.splat(126));
    // Adding 1.5 × 2^23 rounds to a whole number and leaves it in the low bits; 127 is the exponent's bias.
    const rounder = f32x4.splat(12582912 + 127);
    const biased = f32x4.add(held, rounder);
    const f = f32x4.sub(held, f32x4.sub(biased, rounder));
    let sum = Quad.mulAdd(f, f32x4.splat(EXP2_6), f32x4.splat(EXP2_5));
    sum = Quad.mulAdd(f, sum, f32x4.splat(EXP2_4));
    sum = Quad.mulAdd(f, sum, f32x4.splat(EXP2_3));
    sum = Quad.mulAdd(f, sum, f32x4.splat(EXP2_2));
    sum = Quad.mulAdd(f, sum, f32x4.splat(EXP2_1));
    return f32x4.mul(Quad.mulAdd(f, sum, f32x4.splat(1)), i32x4.shl(biased, 23));
  }

  @inline static sine(cycles: v128): v128 {
    const quarter = f32x4.splat(0.25);
    const fromPeak = f32x4.sub(cycles, quarter);
    const x = f32x4.sub(quarter, f32x4.abs(f32x4.sub(fromPeak, f32x4.nearest(fromPeak))));
    const x2 = f32x4.mul(x, x);
    let sum = Quad.mulAdd(x2, f32x4.splat(SINE_9), f32x4.splat(SINE_7));
    sum = Quad.mulAdd(x2, sum, f32x4.splat(SINE_5));
    sum = Quad.mulAdd(x2, sum, f32x4.splat(SINE_3));
    return f32x4.mul(x, Quad.mulAdd(x2, sum, f32x4.splat(SINE_1)));
  }

  @inline static saturate(x: v128): v128 {
    const held = Quad.clamp(x, f32x4.splat(-3), f32x4.splat(3));
    const square = f32x4.mul(held, held);
    const base = f32x4.splat(27);
    return f32x4.div(f32x4.mul(held, f32x4.add(base, square)), Quad.mulAdd(square, f32x4.splat(9), base));
  }
}
