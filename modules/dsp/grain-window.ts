import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/**
 * Writes a block of a window that lasts while the phase goes from -1 to 1. It is a triangle, made `slope` times as
 * steep and cut off at 1, and then bent by `roundness` into a bell that is within 1 % of Hann's.
 */
export function grainWindow(out: Block, phase: f32, step: f32, slope: f32, roundness: f32): void {
  const one = f32x4.splat(1);
  let phases = Quad.mulAdd(f32x4(0, 1, 2, 3), f32x4.splat(step), f32x4.splat(phase));
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const x = Quad.clamp(Quad.scale(f32x4.sub(one, f32x4.abs(phases)), slope), f32x4.splat(0), one);
    const bend = Quad.mulAdd(x, f32x4.splat(-2 * roundness), f32x4.splat(3 * roundness));
    out.setQuad(i, f32x4.mul(x, Quad.mulAdd(x, bend, f32x4.splat(1 - roundness))));
    phases = f32x4.add(phases, f32x4.splat(4 * step));
  }
}
