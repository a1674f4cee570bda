/** Reads the latest samples of a signal, which the audio thread keeps overwriting (modules/core/history.ts). */
export class History {
  private readonly counter: Uint32Array;
  private readonly samples: Float32Array;

  /** `place` can be sent to a worker, to read the same history there. */
  constructor(readonly place: { memory: ArrayBufferLike; counter: number; samples: number; size: number }) {
    this.counter = new Uint32Array(place.memory, place.counter, 1);
    this.samples = new Float32Array(place.memory, place.samples, place.size);
  }

  /** How many samples have been written, modulo 2^32. Subtract two such counts with `>>> 0`. */
  get written(): number {
    return Atomics.load(this.counter, 0);
  }

  /** Fills `out` from the sample counted `first` on, which must be among the last `place.size`. */
  read(first: number, out: Float32Array): Float32Array {
    const start = (first >>> 0) % this.samples.length;
    const head = this.samples.subarray(start, start + out.length);
    out.set(head);
    out.set(this.samples.subarray(0, out.length - head.length), head.length);
    return out;
  }

  latest(count: number): Float32Array {
    return this.read(this.written - count, new Float32Array(count));
  }
}
