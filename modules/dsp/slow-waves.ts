// Waves with sharp corners, from phases in cycles. They alias, so they are for modulation only.
import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** Rises through zero at phase 0, as a sine does. */
export function triangleWave(out: Block, cycles: Block): void {
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const fromPeak = f32x4.sub(cycles.quad(i), f32x4.splat(0.25));
    const distance = f32x4.abs(f32x4.sub(fromPeak, f32x4.nearest(fromPeak)));
    out.setQuad(i, Quad.mulAdd(distance, f32x4.splat(-4), f32x4.splat(1)));
  }
}

/** Rises from -1 to 1. */
export function sawWave(out: Block, cycles: Block): void {
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    out.setQuad(i, Quad.mulAdd(Quad.wrap(cycles.quad(i)), f32x4.splat(2), f32x4.splat(-1)));
  }
}

/** High for the first half of the cycle. */
export function squareWave(out: Block, cycles: Block): void {
  sawWave(out, cycles);
  out.setBits(out.reaches(0));
  out.scale(out, -2, 1);
}
