import { Block } from "./block";
import { whiteNoise } from "./noise";
import { Random } from "./random";
import { BLOCK_SIZE } from "./rate";

/** Noise within ±1, sampled and held. It writes each block into itself. */
export class ClockedNoise extends Block {
  private phase: f32 = 0;
  private held: f32 = 0;

  reset(): void {
    this.phase = 1;
    this.held = 0;
  }

  /** The clock is in cycles a sample. It starts again at sample `restart`, unless that is -1. */
  render(random: Random, clock: f32, restart: i32): void {
    if (clock >= 1) {
      whiteNoise(this, random);
      return;
    }
    let phase = this.phase;
    let held = this.held;
    if (restart < 0 && phase + clock * f32(BLOCK_SIZE) < 1) {
      this.fill(held);
      this.phase = phase + clock * f32(BLOCK_SIZE);
      return;
    }
    whiteNoise(this, random);
    const period: f32 = 1 / clock;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      phase = (i === restart ? 1 : phase) + clock;
      let sample = held;
      if (phase >= 1) {
        // A step that falls within a sample takes its share of it, which keeps the clock's sidebands down.
        phase -= 1;
        held = this[i];
        sample += (held - sample) * phase * period;
      }
      this[i] = sample;
    }
    this.phase = phase;
    this.held = held;
  }
}

/** Sparse impulses of random height, from 0 to `height`. Each sample has one with the given probability. */
export function dust(out: Block, random: Random, probability: f32, height: f32): void {
  whiteNoise(out, random);
  const threshold = f32x4.splat(probability);
  const scale = f32x4.splat(probability > 0 ? height / probability : 0);
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const draws = f32x4.abs(out.quad(i));
    out.setQuad(i, v128.and(f32x4.mul(draws, scale), f32x4.lt(draws, threshold)));
  }
}
