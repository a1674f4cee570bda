import { Quad } from "./quad";

/** Cubic interpolation, four at a time. */
// biome-ignore lint/complexity/noStaticOnlyClass: only methods can carry `@inline`
export class Curve {
  /** Four Catmull-Rom curves at once, each a fraction of the way from `b` to `c`. */
  @inline static through(a: v128, b: v128, c: v128, d: v128, fraction: v128): v128 {
    const rise = f32x4.sub(c, b);
    const early = f32x4.sub(f32x4.sub(b, a), rise);
    const late = f32x4.sub(rise, f32x4.sub(d, c));
    const half = f32x4.splat(0.5);
    const bow = f32x4.mul(Quad.lerp(early, late, fraction), f32x4.sub(half, f32x4.mul(half, fraction)));
    return Quad.mulAdd(f32x4.add(rise, bow), fraction, b);
  }

  /** The same, given the four neighbouring samples of each curve in turn. */
  @inline static across(first: v128, second: v128, third: v128, fourth: v128, fraction: v128): v128 {
    const earlyA = f32x4.shuffle(first, second, 0, 4, 1, 5);
    const earlyB = f32x4.shuffle(third, fourth, 0, 4, 1, 5);
    const lateA = f32x4.shuffle(first, second, 2, 6, 3, 7);
    const lateB = f32x4.shuffle(third, fourth, 2, 6, 3, 7);
    return Curve.through(
      i64x2.shuffle(earlyA, earlyB, 0, 2),
      i64x2.shuffle(earlyA, earlyB, 1, 3),
      i64x2.shuffle(lateA, lateB, 0, 2),
      i64x2.shuffle(lateA, lateB, 1, 3),
      fraction,
    );
  }
}
