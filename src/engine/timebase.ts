/**
 * Converts between frames and nanoseconds on the clock of `process.hrtime`, from any thread. The audio thread keeps
 * the two in step (modules/core/timebase.ts). Offline, frame 0 is at time 0.
 */
export class Timebase {
  private readonly words: BigInt64Array;

  constructor(
    memory: ArrayBufferLike,
    address: number,
    readonly sampleRate: number,
  ) {
    this.words = new BigInt64Array(memory, address, 2);
  }

  /** Frames computed so far. */
  get frame(): number {
    return Number(Atomics.load(this.words, 1));
  }

  /** The frame that is due to be computed at a time. */
  frameAt(timeNs: bigint): number {
    return Math.round((Number(timeNs - Atomics.load(this.words, 0)) * this.sampleRate) / 1e9);
  }

  /** When a frame is due to be computed. Only its low 32 bits count, as that is what rings carry. */
  timeOf(frame: number): bigint {
    const now = this.frame;
    const whole = now + ((frame - now) | 0);
    return Atomics.load(this.words, 0) + BigInt(Math.round((whole * 1e9) / this.sampleRate));
  }
}
