import v8 from "node:v8";

/** What the audio thread's JavaScript heap went through, from the first block to the last. */
export interface Audit {
  readonly collections: number;
  readonly heapGrowthBytes: number;
  /** The part of that in the young generation, where garbage would be. The rest is V8's compiled code and notes. */
  readonly youngGrowthBytes: number;
}

function youngBytes(): number {
  return v8.getHeapSpaceStatistics().find((space) => space.space_name === "new_space")?.space_used_size ?? 0;
}

/** Starts watching this thread's heap, and returns the function that stops. */
export function startAudit(): () => Audit {
  const profiler = new v8.GCProfiler();
  const before = v8.getHeapStatistics().used_heap_size;
  const youngBefore = youngBytes();
  profiler.start();
  return () => {
    const youngGrowthBytes = youngBytes() - youngBefore;
    const heapGrowthBytes = v8.getHeapStatistics().used_heap_size - before;
    return { collections: profiler.stop().statistics.length, heapGrowthBytes, youngGrowthBytes };
  };
}
