// Memory that threads share. A typed array over it can be sent to a worker as it is.
import type { EdgeListener } from "./buses.js";

export const sharedFloats = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));
export const sharedInts = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
export const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length));

/** Carries edges from one thread to one other, without waiting. */
export interface EdgeQueue {
  readonly counters: Int32Array;
  /** Pin, level and time of each. */
  readonly edges: Float64Array;
}

const CAPACITY = 8192;
const WRITTEN = 0;
const READ = 1;
const LOST = 2;

export function newEdgeQueue(): EdgeQueue {
  return { counters: sharedInts(3), edges: sharedFloats(3 * CAPACITY) };
}

export function pushEdge({ counters, edges }: EdgeQueue, pin: number, high: boolean, timeMs: number): void {
  const written = Atomics.load(counters, WRITTEN);
  if (((written - Atomics.load(counters, READ)) | 0) >= CAPACITY) Atomics.add(counters, LOST, 1);
  else {
    edges.set([pin, Number(high), timeMs], 3 * (written & (CAPACITY - 1)));
    Atomics.add(counters, WRITTEN, 1);
  }
}

/** Returns how many edges did not fit since the last call. */
export function drainEdges({ counters, edges }: EdgeQueue, listener: EdgeListener): number {
  const written = Atomics.load(counters, WRITTEN);
  for (let read = Atomics.load(counters, READ); read !== written; read = (read + 1) | 0) {
    const at = 3 * (read & (CAPACITY - 1));
    listener(edges[at] ?? 0, edges[at + 1] === 1, edges[at + 2] ?? 0);
  }
  Atomics.store(counters, READ, written);
  return Atomics.exchange(counters, LOST, 0);
}
