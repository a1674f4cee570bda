import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** A badly biased transistor, in place: the upper half of the wave gets the greater gain, and both squash towards ±1. */
export function squashUnevenly(signal: Block, upperGain: f32, lowerGain: f32): void {
  const one = f32x4.splat(1);
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const x = f32x4.pmax(Quad.scale(signal.quad(i), upperGain), Quad.scale(signal.quad(i), lowerGain));
    signal.setQuad(i, f32x4.div(x, f32x4.add(one, f32x4.abs(x))));
  }
}
