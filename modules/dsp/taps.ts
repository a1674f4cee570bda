import { Block } from "./block";
import { BlockDelay } from "./block-delay";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

export const TAP_COUNT: i32 = 6;

/** Six taps on any delay lines, added up in one pass. */
export class Taps {
  readonly lines: StaticArray<BlockDelay> = new StaticArray<BlockDelay>(TAP_COUNT);
  readonly delays: StaticArray<i32> = new StaticArray<i32>(TAP_COUNT);
  readonly gains: StaticArray<f32> = new StaticArray<f32>(TAP_COUNT);

  sum(out: Block): void {
    const a = this.tap(0);
    const b = this.tap(1);
    const c = this.tap(2);
    const d = this.tap(3);
    const e = this.tap(4);
    const f = this.tap(5);
    const gains = this.gains;
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const first = f32x4.add(Quad.scale(a.quad(i), gains[0]), Quad.scale(b.quad(i), gains[1]));
      const second = f32x4.add(Quad.scale(c.quad(i), gains[2]), Quad.scale(d.quad(i), gains[3]));
      const third = f32x4.add(Quad.scale(e.quad(i), gains[4]), Quad.scale(f.quad(i), gains[5]));
      out.setQuad(i, f32x4.add(f32x4.add(first, second), third));
    }
  }

  @inline private tap(n: i32): Block {
    return this.lines[n].at(this.delays[n]);
  }
}
