// A saw whose edges are drawn as the step response of a cubic B-spline, four samples long: the polynomial band-limited
// step of Välimäki, Pekonen and Nam. Each sample follows from its own phase, so a block is worked out four at a time.
import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE, WHOLE_BLOCK } from "./rate";

/** Samples to either side of an edge that it touches. */
const EDGE_SAMPLES: f32 = 2;
const LAST_EDGE: f32 = f32(BLOCK_SIZE - 1) + EDGE_SAMPLES;

/** A static method, since only methods can carry `@inline` in valid TypeScript. */
// biome-ignore lint/complexity/noStaticOnlyClass: see above
class Saw {
  @inline static smooth(cycles: v128, periods: v128): v128 {
    const zero = f32x4.splat(0);
    const one = f32x4.splat(1);
    const phase = f32x4.sub(cycles, f32x4.nearest(cycles));
    const within = f32x4.sub(one, f32x4.mul(f32x4.abs(phase), periods));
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
    return f32x4.sub(f32x4.add(phase, phase), edge);
  }
}

/** Writes each sample's phase and period, from the first phase and the steps, and returns how far the block went. */
export function accumulate(cycles: Block, periods: Block, first: f32, steps: Block): f32 {
  const start = f32x4.splat(first);
  let gone = f32x4.splat(0);
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const step = steps.quad(i);
    const sums = f32x4.add(Quad.runningSum(step), gone);
    cycles.setQuad(i, f32x4.add(f32x4.sub(sums, step), start));
    periods.setQuad(i, f32x4.div(f32x4.splat(1), step));
    gone = f32x4.shuffle(sums, sums, 3, 3, 3, 3);
  }
  return f32x4.extract_lane(gone, 0);
}

/** Rises from -1 to 1, and falls at each whole cycle. `periods` is in samples, and `out` may be `cycles`. */
export function smoothSaw(out: Block, cycles: Block, periods: Block): void {
  for (let i = 0; i < BLOCK_SIZE; i += 4) out.setQuad(i, Saw.smooth(cycles.quad(i), periods.quad(i)));
}

/** The same at a steady pitch, from a phase within 0 to 1: a plain saw, and then only the samples around each edge. */
export function steadySaw(out: Block, first: f32, step: f32, period: f32): void {
  const opening = Quad.mulAdd(f32x4(0, 1, 2, 3), f32x4.splat(step), f32x4.splat(first));
  const stride = f32x4.splat(8 * step);
  let rising = f32x4.sub(f32x4.add(opening, opening), f32x4.splat(1));
  let edge = -first * period;
  edge += select<f32>(period, 0, edge <= -EDGE_SAMPLES);
  if (edge >= LAST_EDGE) {
    for (let i = 0; i < WHOLE_BLOCK; i += 4) {
      out.setQuad(i, rising);
      rising = f32x4.add(rising, stride);
    }
    return;
  }
  // Floats of this size are 2 apart, so adding it and taking it away again rounds to an even number.
  const rounder = f32x4.splat(f32(3 << 23));
  for (let i = 0; i < WHOLE_BLOCK; i += 4) {
    out.setQuad(i, f32x4.sub(rising, f32x4.sub(f32x4.add(rising, rounder), rounder)));
    rising = f32x4.add(rising, stride);
  }
  for (; edge < LAST_EDGE; edge += period) {
    const start = f32x4.ceil(
      Quad.clamp(f32x4.splat(edge - EDGE_SAMPLES), f32x4.splat(0), f32x4.splat(f32(BLOCK_SIZE - 4))),
    );
    const cycles = Quad.mulAdd(start, f32x4.splat(step), opening);
    out.setQuad(i32x4.extract_lane(i32x4.trunc_sat_f32x4_s(start), 0), Saw.smooth(cycles, f32x4.splat(period)));
  }
}
