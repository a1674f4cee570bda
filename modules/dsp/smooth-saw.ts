// A saw whose edges are drawn as the step response of a cubic B-spline, four samples long: the polynomial band-limited
// step of Välimäki, Pekonen and Nam. Each sample follows from its own phase, so a block is worked out four at a time.
import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** Samples to either side of an edge that it touches. */
export const EDGE_SAMPLES: f32 = 2;

/** Writes each sample's phase and period, from the first phase and the steps, and returns how far the block went. */
export function accumulate(cycles: Block, periods: Block, first: f32, steps: Block): f32 {
  const zero = f32x4.splat(0);
  const start = f32x4.splat(first);
  let gone = zero;
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const step = steps.quad(i);
    const pairs = f32x4.add(step, f32x4.shuffle(zero, step, 3, 4, 5, 6));
    const sums = f32x4.add(f32x4.add(pairs, f32x4.shuffle(zero, pairs, 2, 3, 4, 5)), gone);
    cycles.setQuad(i, f32x4.add(f32x4.sub(sums, step), start));
    periods.setQuad(i, f32x4.div(f32x4.splat(1), step));
    gone = f32x4.shuffle(sums, sums, 3, 3, 3, 3);
  }
  return f32x4.extract_lane(gone, 0);
}

/** Rises from -1 to 1, and falls at each whole cycle. `periods` is in samples, and `out` may be `cycles`. */
export function smoothSaw(out: Block, cycles: Block, periods: Block): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const phase = f32x4.sub(cycles.quad(i), f32x4.nearest(cycles.quad(i)));
    const within = f32x4.sub(one, f32x4.mul(f32x4.abs(phase), periods.quad(i)));
    // What the step lacks at a distance of d samples is ((2 - d)^4 - 4 × (1 - d)^4) / 12, where those are positive.
    let outer = f32x4.pmax(f32x4.add(within, one), zero);
    let inner = f32x4.pmax(within, zero);
    outer = f32x4.mul(outer, outer);
    inner = f32x4.mul(inner, inner);
    const lacking = f32x4.sub(
      Quad.scale(f32x4.mul(outer, outer), 1.0 / 12),
      Quad.scale(f32x4.mul(inner, inner), 1.0 / 3),
    );
    const edge = v128.xor(f32x4.sub(one, lacking), v128.and(phase, f32x4.splat(-0.0)));
    out.setQuad(i, f32x4.sub(f32x4.add(phase, phase), edge));
  }
}
