import { Quad } from "./quad";
import { RANDOM_STRIDE } from "./random";
import { Row } from "./row";

export enum Pattern {
  /** Straight lines between random values. */
  Random,
  Sine,
  /** Ken Perlin's gradient noise. */
  Perlin,
}

/** A lane's time is 32 bits: twelve count its cycles, and these are the fraction. */
const FRACTION_BITS: i32 = 20;
/** Speeds are whole numbers, in these parts of the nominal one, so that time can wrap without a jump. */
const SPEED_PARTS: i32 = 64;
/** After this many cycles every lane is back where it began. */
export const WANDER_CYCLES: f64 = 4096 * 64;

function hash(words: v128): v128 {
  const once = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 15)), i32x4.splat(0x85ebca6b));
  return i32x4.mul(v128.xor(once, i32x4.shr_u(once, 13)), i32x4.splat(0xc2b2ae35));
}

/** From -1 to 1, and the same throughout a cycle. */
function drawFor(time: v128, key: v128): v128 {
  const word = hash(i32x4.add(key, i32x4.mul(i32x4.shr_u(time, FRACTION_BITS), i32x4.splat(RANDOM_STRIDE))));
  return Quad.scale(f32x4.convert_i32x4_s(word), 1.0 / 2147483648.0);
}

/**
 * Fills a row with slow oscillators within ±depth, as they stand after some cycles. If they are `independent`, each has
 * its own path, and a speed within a quarter of the nominal one.
 */
export function wander(
  out: Row,
  count: i32,
  pattern: Pattern,
  cycles: f64,
  depth: f32,
  seed: u32,
  independent: bool,
): void {
  const now = i32x4.splat(u32(i64(cycles * f64((1 << FRACTION_BITS) / SPEED_PARTS))));
  const one = f32x4.splat(1);
  for (let i = 0; i < count; i += 4) {
    const lanes = independent ? i32x4.add(i32x4.splat(i), i32x4(0, 1, 2, 3)) : i32x4.splat(0);
    const key = hash(i32x4.add(i32x4.splat(seed), i32x4.mul(lanes, i32x4.splat(RANDOM_STRIDE))));
    const speed = independent ? i32x4.add(i32x4.shr_s(key, 27), i32x4.splat(SPEED_PARTS)) : i32x4.splat(SPEED_PARTS);
    const time = i32x4.add(i32x4.mul(now, speed), key);
    const bits = v128.and(time, i32x4.splat((1 << FRACTION_BITS) - 1));
    const along = Quad.scale(f32x4.convert_i32x4_s(bits), 1 / f32(1 << FRACTION_BITS));
    if (pattern === Pattern.Sine) {
      out.setQuad(i, Quad.scale(Quad.sine(along), depth));
      continue;
    }
    const from = drawFor(time, key);
    const to = drawFor(i32x4.add(time, i32x4.splat(1 << FRACTION_BITS)), key);
    if (pattern === Pattern.Random) out.setQuad(i, Quad.scale(Quad.lerp(from, to, along), depth));
    else {
      // The draws are slopes here, and the curve between two reaches a half at the most.
      const eased = f32x4.mul(f32x4.mul(along, along), Quad.mulAdd(along, f32x4.splat(-2), f32x4.splat(3)));
      const curve = Quad.lerp(f32x4.mul(from, along), f32x4.mul(to, f32x4.sub(along, one)), eased);
      out.setQuad(i, Quad.scale(curve, 2 * depth));
    }
  }
}
