import { Block } from "./block";
import { BlockDelay } from "./block-delay";
import { BLOCK_SIZE, sampleRate } from "./rate";

/** Left and right in turn. No two are in a simple ratio, so that their echoes do not pile up. */
const DELAYS_MS: StaticArray<f32> = [4.77, 4.19, 3.59, 5.87, 12.73, 13.69, 9.31, 8.23, 1.73, 2.11, 1.07, 0.89];

/** A time in samples, made long enough for a `BlockDelay` at the lowest sample rates. */
export function delaySamples(milliseconds: f32): i32 {
  return max(BLOCK_SIZE, i32(milliseconds * 0.001 * sampleRate));
}

/** A chain of all-passes on each side, which smears a click into a puff without colouring a steady sound. */
export class Diffuser {
  private readonly lines: StaticArray<BlockDelay>;
  private readonly delays: StaticArray<i32>;

  /** Up to six a side. The last two are short, and fill the gaps between the echoes of the others. */
  constructor(stages: i32) {
    this.lines = new StaticArray<BlockDelay>(2 * stages);
    this.delays = new StaticArray<i32>(2 * stages);
    for (let n = 0; n < 2 * stages; n++) {
      this.delays[n] = delaySamples(DELAYS_MS[n]);
      this.lines[n] = new BlockDelay(this.delays[n]);
    }
  }

  reset(): void {
    for (let n = 0; n < this.lines.length; n++) this.lines[n].reset();
  }

  /** Works in place. */
  process(left: Block, right: Block, gain: f32): void {
    const lines = this.lines;
    for (let n = 0, count = lines.length; n < count; n++)
      lines[n].allPass(n & 1 ? right : left, this.delays[n], gain, 1);
  }
}
