import { Block } from "../dsp/block";
import { BLOCK_SIZE } from "../dsp/rate";

/**
 * The latest samples of a signal, for scopes, taps and recordings. The audio thread overwrites the oldest without
 * waiting; each reader keeps its own place (src/engine/history.ts).
 */
export class History {
  /** Samples written so far, modulo 2^32. It must stay the first field. */
  private written: u32 = 0;
  readonly samples: StaticArray<f32>;

  /** `size` is a power of two. */
  constructor(size: i32) {
    this.samples = new StaticArray<f32>(size);
  }

  append(block: Block): void {
    const at = this.written & (this.samples.length - 1);
    changetype<Block>(changetype<usize>(this.samples) + (usize(at) << 2)).copy(block);
    atomic.store<u32>(changetype<usize>(this), this.written + BLOCK_SIZE);
  }
}
