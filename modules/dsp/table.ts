import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** Points to be read at any place, with straight lines between them. Places beyond the ends wrap round. */
export class Table {
  private readonly points: StaticArray<f32>;

  /** `size` is a power of two. */
  constructor(readonly size: i32) {
    // The first point is repeated after the last, so that two neighbours are always one load.
    this.points = new StaticArray<f32>(size + 1);
  }

  clear(): void {
    memory.fill(changetype<usize>(this.points), 0, usize(this.size + 1) << 2);
  }

  /** Writes a block of points from `start`, a multiple of the block's size. */
  write(start: i32, points: Block): void {
    changetype<Block>(changetype<usize>(this.points) + (usize(start & (this.size - 1)) << 2)).copy(points);
    this.points[this.size] = this.points[0];
  }

  /** Reads at places × scale + offset. `out` may be `places`. */
  read(out: Block, places: Block, scale: f32, offset: f32): void {
    const points = changetype<usize>(this.points);
    const mask = i32x4.splat(this.size - 1);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const place = Quad.mulAdd(places.quad(i), f32x4.splat(scale), f32x4.splat(offset));
      const whole = f32x4.floor(place);
      // Adding 1.5 × 2^23 leaves a whole number in the low bits.
      const at = i32x4.shl(v128.and(f32x4.add(whole, f32x4.splat(12582912)), mask), 2);
      let front = v128.load64_zero(points + i32x4.extract_lane(at, 0));
      front = v128.load64_lane(points + i32x4.extract_lane(at, 1), front, 1);
      let back = v128.load64_zero(points + i32x4.extract_lane(at, 2));
      back = v128.load64_lane(points + i32x4.extract_lane(at, 3), back, 1);
      const below = f32x4.shuffle(front, back, 0, 2, 4, 6);
      out.setQuad(i, Quad.lerp(below, f32x4.shuffle(front, back, 1, 3, 5, 7), f32x4.sub(place, whole)));
    }
  }
}
