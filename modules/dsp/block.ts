import { Quad } from "./quad";
import { BLOCK_SIZE, WHOLE_BLOCK } from "./rate";

export const BLOCK_BYTES: usize = usize(BLOCK_SIZE) * 4;

/**
 * One block of samples, held in the object itself so that reading one is a single load.
 * Its whole-block operations are SIMD, and any argument may be the block itself.
 */
export class Block {
  [key: number]: f32;

  // The samples. They must stay the first fields.
  protected quad0: v128;
  protected quad1: v128;
  protected quad2: v128;
  protected quad3: v128;
  protected quad4: v128;
  protected quad5: v128;
  protected quad6: v128;
  protected quad7: v128;

  @inline @operator("[]") get(i: i32): f32 {
    return load<f32>(changetype<usize>(this) + (usize(i) << 2));
  }

  @inline @operator("[]=") set(i: i32, sample: f32): void {
    store<f32>(changetype<usize>(this) + (usize(i) << 2), sample);
  }

  /** Samples `i` to `i + 3`. */
  @inline quad(i: i32): v128 {
    return v128.load(changetype<usize>(this) + (usize(i) << 2));
  }

  @inline setQuad(i: i32, samples: v128): void {
    v128.store(changetype<usize>(this) + (usize(i) << 2), samples);
  }

  /** The latest sample: the value of a control that is read once a block. */
  @inline get value(): f32 {
    return this[BLOCK_SIZE - 1];
  }

  /** Whether every sample is the same, so that what depends on it can be worked out once. */
  get steady(): bool {
    const first = f32x4.splat(this[0]);
    let differs = i32x4.splat(0);
    for (let i = 0; i < WHOLE_BLOCK; i += 4) differs = v128.or(differs, v128.xor(this.quad(i), first));
    return !v128.any_true(differs);
  }

  @inline get finite(): bool {
    // A sum is infinite or NaN if any of its terms is, and x - x is zero unless x is.
    const early = f32x4.add(f32x4.add(this.quad(0), this.quad(4)), f32x4.add(this.quad(8), this.quad(12)));
    const late = f32x4.add(f32x4.add(this.quad(16), this.quad(20)), f32x4.add(this.quad(24), this.quad(28)));
    const sum = f32x4.add(early, late);
    return !v128.any_true(f32x4.sub(sum, sum));
  }

  /** The largest magnitude. */
  get peak(): f32 {
    let most = f32x4.splat(0);
    for (let i = 0; i < WHOLE_BLOCK; i += 4) most = f32x4.pmax(most, f32x4.abs(this.quad(i)));
    return Quad.greatest(most);
  }

  /** Bit `i` is set where sample `i` is at or above the threshold. */
  reaches(threshold: f32): u32 {
    const level = f32x4.splat(threshold);
    let bits: u32 = 0;
    for (let i = 0; i < WHOLE_BLOCK; i += 4) bits |= u32(i32x4.bitmask(f32x4.ge(this.quad(i), level))) << i;
    return bits;
  }

  /** Writes 1 where a bit is set and 0 elsewhere. */
  setBits(bits: u32): void {
    if (bits === 0 || bits === u32.MAX_VALUE) {
      this.fill(f32(bits & 1));
      return;
    }
    const lanes = i32x4(1, 2, 4, 8);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      this.setQuad(i, v128.and(i32x4.eq(v128.and(i32x4.splat(bits >>> i), lanes), lanes), f32x4.splat(1)));
    }
  }

  fill(value: f32): void {
    const samples = f32x4.splat(value);
    for (let i = 0; i < WHOLE_BLOCK; i += 4) this.setQuad(i, samples);
  }

  /** A straight line that leaves `from` and arrives at `to` on the last sample. */
  ramp(from: f32, to: f32): void {
    const step = f32x4.splat((from - to) / f32(BLOCK_SIZE));
    const stride = f32x4.splat((from - to) / f32(BLOCK_SIZE / 4));
    let away = f32x4.mul(f32x4(3, 2, 1, 0), step);
    for (let i = 0; i < WHOLE_BLOCK; i += 4) {
      this.setQuad(BLOCK_SIZE - 4 - i, f32x4.add(away, f32x4.splat(to)));
      away = f32x4.add(away, stride);
    }
  }

  copy(source: Block): void {
    for (let i = 0; i < WHOLE_BLOCK; i += 4) this.setQuad(i, source.quad(i));
  }

  /** Becomes source × gain + offset. */
  scale(source: Block, gain: f32, offset: f32 = 0): void {
    const gains = f32x4.splat(gain);
    const offsets = f32x4.splat(offset);
    for (let i = 0; i < WHOLE_BLOCK; i += 4) this.setQuad(i, Quad.mulAdd(source.quad(i), gains, offsets));
  }

  /** Becomes source × gain, held within a range. */
  @inline scaleWithin(source: Block, gain: f32, low: f32, high: f32): void {
    const gains = f32x4.splat(gain);
    const lows = f32x4.splat(low);
    const highs = f32x4.splat(high);
    for (let i = 0; i < WHOLE_BLOCK; i += 4) this.setQuad(i, Quad.clamp(f32x4.mul(source.quad(i), gains), lows, highs));
  }

  /** Becomes a × b. */
  multiply(a: Block, b: Block): void {
    for (let i = 0; i < WHOLE_BLOCK; i += 4) this.setQuad(i, f32x4.mul(a.quad(i), b.quad(i)));
  }

  /** `add` at a gain of 1, without its multiplication or a call: for a loop over many voices. */
  @inline addWhole(source: Block): void {
    for (let i = 0; i < WHOLE_BLOCK; i += 4) this.setQuad(i, f32x4.add(source.quad(i), this.quad(i)));
  }

  /** Adds source × gain. */
  add(source: Block, gain: f32 = 1): void {
    const gains = f32x4.splat(gain);
    for (let i = 0; i < WHOLE_BLOCK; i += 4) this.setQuad(i, Quad.mulAdd(source.quad(i), gains, this.quad(i)));
  }

  /** Adds a × b. */
  addProduct(a: Block, b: Block): void {
    for (let i = 0; i < WHOLE_BLOCK; i += 4) this.setQuad(i, Quad.mulAdd(a.quad(i), b.quad(i), this.quad(i)));
  }

  /** Keeps the greater of itself and source × gain. */
  raiseTo(source: Block, gain: f32): void {
    for (let i = 0; i < WHOLE_BLOCK; i += 4)
      this.setQuad(i, f32x4.pmax(this.quad(i), Quad.scale(source.quad(i), gain)));
  }

  /** Becomes `from` where `amount` is 0 and `to` where it is 1. */
  blend(from: Block, to: Block, amount: Block): void {
    for (let i = 0; i < WHOLE_BLOCK; i += 4) this.setQuad(i, Quad.lerp(from.quad(i), to.quad(i), amount.quad(i)));
  }

  /** Becomes 2^(source × gain + offset). */
  exp2(source: Block, gain: f32, offset: f32): void {
    const gains = f32x4.splat(gain);
    const offsets = f32x4.splat(offset);
    for (let i = 0; i < BLOCK_SIZE; i += 4) this.setQuad(i, Quad.exp2(Quad.mulAdd(source.quad(i), gains, offsets)));
  }

  /** Becomes the sine of phases given in cycles. */
  sine(cycles: Block): void {
    for (let i = 0; i < BLOCK_SIZE; i += 4) this.setQuad(i, Quad.sine(cycles.quad(i)));
  }

  /** Zeroes the samples that are near to turning denormal. */
  flush(): void {
    for (let i = 0; i < WHOLE_BLOCK; i += 4) this.setQuad(i, Quad.flush(this.quad(i)));
  }
}
