import { Block } from "./block";
import { Quad } from "./quad";
import { RANDOM_STRIDE, Random } from "./random";
import { BLOCK_SIZE } from "./rate";

/** Fills a block with what as many calls of `random.bipolar()` would give, four at a time. */
export function whiteNoise(out: Block, random: Random): void {
  let counters = i32x4.add(i32x4.splat(random.state), i32x4.mul(i32x4(1, 2, 3, 4), i32x4.splat(RANDOM_STRIDE)));
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    let x = i32x4.mul(v128.xor(counters, i32x4.shr_u(counters, 16)), i32x4.splat(0x85ebca6b));
    x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 13)), i32x4.splat(0xc2b2ae35));
    out.setQuad(i, Quad.scale(f32x4.convert_i32x4_s(v128.xor(x, i32x4.shr_u(x, 16))), 1.0 / 2147483648.0));
    counters = i32x4.add(counters, i32x4.splat(4 * RANDOM_STRIDE));
  }
  random.state += u32(BLOCK_SIZE) * RANDOM_STRIDE;
}
