import v8 from "node:v8";
import vm from "node:vm";
import type { Engine } from "../../engine/engine.js";
import { MEGABYTE } from "../../rack/limits.js";
import type { Check } from "./verdicts.js";

const PAGE_BYTES = 65536;
/** More than the longest delay line holds at 48 kHz. */
const LONGEST_SILENCE_BYTES = 20 * MEGABYTE;

/** In megabytes. */
export interface MemoryUse {
  readonly engine: number;
  /** This thread's JavaScript, without its garbage. */
  readonly heap: number;
  readonly resident: number;
}

/**
 * The engine's memory has a fixed size, so what counts is how far up it has ever been written. Looking at a page makes
 * it resident, so this stops at the first long run of zeros.
 */
export function highWaterBytes(memory: ArrayBufferLike): number {
  const zeros = Buffer.alloc(PAGE_BYTES);
  const pageAt = (start: number): Uint8Array => new Uint8Array(memory, start, PAGE_BYTES);
  // The last page holds the allocator's end marker.
  const end = memory.byteLength - PAGE_BYTES;
  let last = 0;
  for (let at = 0; at < Math.min(end, last + LONGEST_SILENCE_BYTES); at += PAGE_BYTES) {
    if (!zeros.equals(pageAt(at))) last = at;
  }
  return last + pageAt(last).findLastIndex((byte) => byte !== 0) + 1;
}

let collectGarbage: (() => void) | undefined;

export function memoryUse(engine: Engine): MemoryUse {
  v8.setFlagsFromString("--expose-gc");
  collectGarbage ??= vm.runInNewContext("gc") as () => void;
  // Before the resident size is read, since looking at untouched pages may add to it.
  const highWater = highWaterBytes(engine.image.memory.buffer);
  collectGarbage();
  const { heapUsed, rss } = process.memoryUsage();
  return { engine: highWater / MEGABYTE, heap: heapUsed / MEGABYTE, resident: rss / MEGABYTE };
}

export function growthChecks(before: MemoryUse, after: MemoryUse, most: MemoryUse): Check[] {
  const names = { engine: "the engine's memory", heap: "the control thread's heap", resident: "the whole process" };
  return (["engine", "heap", "resident"] as const).map((part) => ({
    name: `Growth of ${names[part]}`,
    figure: after[part] - before[part],
    most: most[part],
    unit: "MB",
    note: `to ${after[part].toFixed(1)} MB`,
  }));
}
