// Curves applied to a whole block. `out` may be the input.
import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

export function softClip(out: Block, input: Block, drive: Block): void {
  for (let i = 0; i < BLOCK_SIZE; i += 4) out.setQuad(i, Quad.saturate(f32x4.mul(input.quad(i), drive.quad(i))));
}

/** The part of input × gain after the point. */
export function wrap(out: Block, input: Block, gain: f32): void {
  for (let i = 0; i < BLOCK_SIZE; i += 4) out.setQuad(i, Quad.wrap(Quad.scale(input.quad(i), gain)));
}

/** Rounds to the nearest multiple of `step`. */
export function roundTo(out: Block, input: Block, step: f32): void {
  const steps: f32 = 1 / step;
  for (let i = 0; i < BLOCK_SIZE; i += 4)
    out.setQuad(i, Quad.scale(f32x4.nearest(Quad.scale(input.quad(i), steps)), step));
}

/** Climbs from 0 to 1 as the phase goes from 0 to `rise`, comes down over a further `fall`, and then stays at 0. */
export function tent(out: Block, phases: Block, rise: Block, fall: Block): void {
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const past = f32x4.sub(phases.quad(i), rise.quad(i));
    const side = v128.bitselect(rise.quad(i), fall.quad(i), f32x4.lt(past, f32x4.splat(0)));
    out.setQuad(i, f32x4.pmax(f32x4.sub(f32x4.splat(1), f32x4.div(f32x4.abs(past), side)), f32x4.splat(0)));
  }
}

/** The same with rounded corners: each side is half a cosine. */
export function hump(out: Block, phases: Block, rise: Block, fall: Block): void {
  tent(out, phases, rise, fall);
  out.scale(out, 0.25);
  out.sine(out);
  out.multiply(out, out);
}
