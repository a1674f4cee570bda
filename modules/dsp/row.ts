import { Quad } from "./quad";

/** Rows are padded to a multiple of this, so that loops over them need no remainder. */
export const ROW_STEP: i32 = 8;

export function padded(count: i32): i32 {
  return (count + ROW_STEP - 1) & -ROW_STEP;
}

/** One number a harmonic, from the fundamental at 0. Its operations are SIMD, and run on to the end of the padding. */
export class Row {
  [key: number]: f32;

  private readonly values: StaticArray<f32>;

  constructor(size: i32) {
    this.values = new StaticArray<f32>(padded(size));
  }

  @inline @operator("[]") get(i: i32): f32 {
    return this.values[i];
  }

  @inline @operator("[]=") set(i: i32, value: f32): void {
    this.values[i] = value;
  }

  /** Values `i` to `i + 3`. */
  @inline quad(i: i32): v128 {
    return v128.load(changetype<usize>(this.values) + (usize(i) << 2));
  }

  @inline setQuad(i: i32, values: v128): void {
    v128.store(changetype<usize>(this.values) + (usize(i) << 2), values);
  }

  fill(value: f32, count: i32): void {
    for (let i = 0, end = padded(count); i < end; i += 4) this.setQuad(i, f32x4.splat(value));
  }

  /** Becomes source × gain + offset. */
  scale(source: Row, count: i32, gain: f32 = 1, offset: f32 = 0): void {
    for (let i = 0, end = padded(count); i < end; i += 4) {
      this.setQuad(i, Quad.mulAdd(source.quad(i), f32x4.splat(gain), f32x4.splat(offset)));
    }
  }

  /** Becomes a × b. */
  multiply(a: Row, b: Row, count: i32): void {
    for (let i = 0, end = padded(count); i < end; i += 4) this.setQuad(i, f32x4.mul(a.quad(i), b.quad(i)));
  }

  /** Becomes 2^(source × gain). */
  exp2(source: Row, gain: f32, count: i32): void {
    for (let i = 0, end = padded(count); i < end; i += 4) {
      this.setQuad(i, Quad.flush(Quad.exp2(Quad.scale(source.quad(i), gain))));
    }
  }

  /** Holds each value within a range, and zeroes those that are near to turning denormal. */
  hold(low: f32, high: f32, count: i32): void {
    for (let i = 0, end = padded(count); i < end; i += 4) {
      this.setQuad(i, Quad.flush(Quad.clamp(this.quad(i), f32x4.splat(low), f32x4.splat(high))));
    }
  }

  sum(count: i32): f32 {
    let total = f32x4.splat(0);
    for (let i = 0, end = padded(count); i < end; i += 4) total = f32x4.add(total, this.quad(i));
    return Quad.sum(total);
  }
}
