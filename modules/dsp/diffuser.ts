import { Block } from "./block";
import { BlockDelay } from "./block-delay";
import { BLOCK_SIZE, sampleRate } from "./rate";

/** A time in samples, made long enough for a `BlockDelay` at the lowest sample rates. */
export function delaySamples(milliseconds: f32): i32 {
  return max(BLOCK_SIZE, i32(milliseconds * 0.001 * sampleRate));
}

/** A chain of all-passes, which smears a click into a puff without colouring a steady sound. */
export class Diffuser {
  private readonly lines: StaticArray<BlockDelay>;
  private readonly delays: StaticArray<i32>;

  /** No two delays should be in a simple ratio, or their echoes pile up. */
  constructor(delaysMs: StaticArray<f32>) {
    this.lines = new StaticArray<BlockDelay>(delaysMs.length);
    this.delays = new StaticArray<i32>(delaysMs.length);
    for (let n = 0; n < delaysMs.length; n++) {
      this.delays[n] = delaySamples(delaysMs[n]);
      this.lines[n] = new BlockDelay(this.delays[n]);
    }
  }

  reset(): void {
    for (let n = 0; n < this.lines.length; n++) this.lines[n].reset();
  }

  /** Works in place, on a signal that carries `BIAS`. */
  process(signal: Block, gain: f32): void {
    const lines = this.lines;
    for (let n = 0, count = lines.length; n < count; n++) lines[n].allPass(signal, signal, this.delays[n], gain, 1);
  }
}
