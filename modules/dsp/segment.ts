// The curve of an envelope stage: c = bend × t / (1 + (bend - 1) × t), as t goes from 0 to 1. It leaves at `bend` times
// the speed of a straight line and arrives at 1/bend of it. No sample waits for the last, and bends compose by
// multiplying, so a curve can be undone exactly.
import { Block } from "./block";
import { Quad } from "./quad";
import { WHOLE_BLOCK } from "./rate";

export function bent(t: f64, bend: f64): f64 {
  return (bend * t) / (1 + (bend - 1) * t);
}

/** The longest span of t over which a straight line stays within -80 dB of the curve. */
export function longestChord(bend: f32): f32 {
  const steepest = max(bend, 1 / bend);
  return 0.02 / sqrt<f32>(steepest * (steepest - 1));
}

/** Draws the curve from `from` towards the samples of `to`, with t at `first` on sample 0. Past 1, it stays there. */
export function drawSegment(out: Block, from: f32, to: Block, first: f32, step: f32, bend: f32): void {
  const one = f32x4.splat(1);
  const start = f32x4.splat(from);
  const bends = f32x4.splat(bend);
  const stride = f32x4.splat(4 * step);
  let time = Quad.mulAdd(f32x4(0, 1, 2, 3), f32x4.splat(step), f32x4.splat(first));
  for (let i = 0; i < WHOLE_BLOCK; i += 4) {
    const t = f32x4.pmin(time, one);
    const gone = f32x4.mul(t, bends);
    out.setQuad(i, Quad.lerp(start, to.quad(i), f32x4.div(gone, f32x4.add(gone, f32x4.sub(one, t)))));
    time = f32x4.add(time, stride);
  }
}
