import { Block } from "./block";
import { cosine } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** Work is counted in parts: a block of the signal, or this many bins. */
export const BINS_PER_PART: i32 = BLOCK_SIZE / 2;

/** A bin is one vector: the real and imaginary parts of the left side, and then of the right. */
// biome-ignore lint/complexity/noStaticOnlyClass: only methods can carry `@inline`
export class Bin {
  @inline static swapParts(bin: v128): v128 {
    return f32x4.shuffle(bin, bin, 1, 0, 3, 2);
  }

  @inline static conjugate(bin: v128): v128 {
    return v128.xor(bin, i32x4(0, 0x80000000, 0, 0x80000000));
  }

  /** Multiplies both sides by cos + i sin. */
  @inline static turn(bin: v128, cos: f32, sin: f32): v128 {
    return f32x4.sub(Quad.scale(bin, cos), Quad.scale(Bin.conjugate(Bin.swapParts(bin)), sin));
  }
}

/**
 * A short-time Fourier transform of a stereo signal under a Hann window, and its inverse. Every step works on a range
 * of parts, so that the caller can spread a frame over many blocks.
 *
 * Forwards: `load`, each `pass`, `unfold`. Backwards: `fold`, each `pass`, `addOut`. A real frame is transformed as a
 * complex one of half the length, and phases are those at the frame's centre.
 */
export class StereoFft {
  readonly binCount: i32;
  readonly parts: i32;
  readonly passes: i32;
  /** What `unfold` writes and `fold` reads. DC and Nyquist are left out. */
  readonly bins: StaticArray<v128>;
  private readonly work: StaticArray<v128>;
  /** One cycle over a frame. */
  private readonly cosines: StaticArray<f32>;
  private readonly reversed: StaticArray<u16>;

  /** `size` is a power of two. */
  constructor(readonly size: i32) {
    const count = size / 2;
    this.bins = new StaticArray<v128>(count);
    this.work = new StaticArray<v128>(count);
    this.cosines = new StaticArray<f32>(size);
    this.reversed = new StaticArray<u16>(count);
    this.binCount = count;
    this.parts = count / BINS_PER_PART;
    this.passes = ctz(count);
    for (let n = 0; n < size; n++) this.cosines[n] = cosine(f32(n) / f32(size));
    for (let n = 1; n < count; n++) this.reversed[n] = u16((this.reversed[n >> 1] >> 1) | (n & 1 ? count / 2 : 0));
  }

  /** Takes in one block of the frame. */
  load(part: i32, left: Block, right: Block): void {
    const work = this.work;
    const reversed = this.reversed;
    const first = part * BINS_PER_PART;
    const centred = first ^ (this.binCount / 2);
    for (let n = 0; n < BINS_PER_PART; n += 2) {
      const window = this.hann(2 * (first + n));
      const a = f32x4.mul(left.quad(2 * n), window);
      const b = f32x4.mul(right.quad(2 * n), window);
      work[reversed[centred + n]] = i64x2.shuffle(a, b, 0, 2);
      work[reversed[centred + n + 1]] = i64x2.shuffle(a, b, 1, 3);
    }
  }

  /** One rank of radix-2 butterflies. */
  pass(pass: i32, from: i32, to: i32): void {
    const work = this.work;
    const cosines = this.cosines;
    const span = 1 << pass;
    const shift = this.passes - pass;
    const quarter = this.size / 4;
    for (let n = from * (BINS_PER_PART / 2); n < to * (BINS_PER_PART / 2); n++) {
      const within = n & (span - 1);
      const at = 2 * n - within;
      const angle = within << shift;
      const even = work[at];
      const odd = Bin.turn(work[at + span], cosines[angle], cosines[angle + quarter]);
      work[at] = f32x4.add(even, odd);
      work[at + span] = f32x4.sub(even, odd);
    }
  }

  unfold(from: i32, to: i32): void {
    const work = this.work;
    const bins = this.bins;
    const count = this.binCount;
    bins[0] = f32x4.splat(0);
    for (let k = max(1, from * BINS_PER_PART); k < to * BINS_PER_PART; k++) {
      bins[k] = this.untangle(work[k], work[count - k], k);
    }
  }

  /** The inverse is the same transform between two conjugations: this is the first, and `addOut` has the second. */
  fold(from: i32, to: i32): void {
    const work = this.work;
    const bins = this.bins;
    const count = this.binCount;
    work[0] = f32x4.splat(0);
    for (let k = max(1, from * BINS_PER_PART); k < to * BINS_PER_PART; k++) {
      work[this.reversed[k]] = this.untangle(Bin.conjugate(bins[k]), Bin.conjugate(bins[count - k]), k);
    }
  }

  /** Adds one block of the frame to the output, scaled for frames that start a quarter of their length apart. */
  addOut(part: i32, left: Block, right: Block): void {
    const work = this.work;
    const first = part * BINS_PER_PART;
    const centred = first ^ (this.binCount / 2);
    // `untangle` doubles, twice; the transform multiplies by its length; the squared windows add up to 1.5.
    const gain: f32 = 1 / (6 * f32(this.binCount));
    for (let n = 0; n < BINS_PER_PART; n += 2) {
      const window = Bin.conjugate(Quad.scale(this.hann(2 * (first + n)), gain));
      const a = work[centred + n];
      const b = work[centred + n + 1];
      left.setQuad(2 * n, Quad.mulAdd(i64x2.shuffle(a, b, 0, 2), window, left.quad(2 * n)));
      right.setQuad(2 * n, Quad.mulAdd(i64x2.shuffle(a, b, 1, 3), window, right.quad(2 * n)));
    }
  }

  @inline private hann(sample: i32): v128 {
    return Quad.mulAdd(changetype<Block>(this.cosines).quad(sample), f32x4.splat(-0.5), f32x4.splat(0.5));
  }

  /** Twice bin `k` of a real signal, from that bin and its mirror image in the transform of its pairs of samples. */
  @inline private untangle(bin: v128, mirror: v128, k: i32): v128 {
    const image = Bin.conjugate(mirror);
    const turned = Bin.turn(f32x4.sub(bin, image), this.cosines[k + (this.size >> 2)], -this.cosines[k]);
    return f32x4.add(f32x4.add(bin, image), turned);
  }
}
