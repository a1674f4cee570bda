import { BLOCK_SIZE } from "../../engine/dsp.js";
import type { History } from "../../engine/history.js";

const CHUNK_FRAMES = 16384;

/** How many samples every channel has. The audio thread writes them in order. */
export const writtenTo = (channels: readonly History[]): number => channels.at(-1)?.written ?? 0;

export interface TapListener {
  /** The arrays are reused. It may take as long as it likes. */
  onSound(channels: Float32Array[]): void;
  onGap(frames: number): void;
}

/** Follows histories that the audio thread overwrites without waiting. Counts are modulo 2^32, as theirs are. */
export class Tap {
  private readonly buffers: Float32Array[];

  constructor(
    private readonly channels: readonly History[],
    private next: number,
    private readonly listener: TapListener,
  ) {
    this.buffers = channels.map(() => new Float32Array(CHUNK_FRAMES));
  }

  /** Hands on everything before the sample counted `end`. */
  readUntil(end: number): void {
    const kept = (this.channels[0]?.place.size ?? 0) - 2 * BLOCK_SIZE;
    for (let left = (end - this.next) | 0; left > 0; left = (end - this.next) | 0) {
      const count = Math.min(left, CHUNK_FRAMES);
      const chunk = this.channels.map((history, c) =>
        history.read(this.next, (this.buffers[c] as Float32Array).subarray(0, count)),
      );
      // Judged after the reading, since the samples may have been overwritten during it.
      const behind = (writtenTo(this.channels) - this.next) >>> 0;
      // It skips to well within the history, or the next write would cost another gap.
      const lost = behind > kept ? Math.min(left, behind - (kept >> 1)) : 0;
      this.next = (this.next + (lost || count)) >>> 0;
      if (lost) this.listener.onGap(lost);
      else this.listener.onSound(chunk);
    }
  }
}
