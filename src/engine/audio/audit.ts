import v8 from "node:v8";

/** What the audio thread's JavaScript heap went through, from the first block to the last. */
export interface Audit {
  readonly collections: number;
  readonly heapGrowthBytes: number;
}

/** Starts watching this thread's heap, and returns the function that stops. */
export function startAudit(): () => Audit {
  const profiler = new v8.GCProfiler();
  const before = v8.getHeapStatistics().used_heap_size;
  profiler.start();
  return () => {
    const heapGrowthBytes = v8.getHeapStatistics().used_heap_size - before;
    return { collections: profiler.stop().statistics.length, heapGrowthBytes };
  };
}
