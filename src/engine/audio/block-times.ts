/** Each doubling of time is split into 32 bins, so a figure is right to 3 %. */
const FINE_BITS = 5;
const BINS = (32 - FINE_BITS) << FINE_BITS;
/** When a bin reaches this, after days, all are halved. */
const FULL = 1 << 29;

export interface BlockTimeSummary {
  readonly median: number;
  readonly p999: number;
  readonly worst: number;
}

function binOf(ns: number): number {
  const shift = Math.max(0, 31 - FINE_BITS - Math.clz32(ns));
  return (shift << FINE_BITS) + (ns >> shift);
}

/** The middle of a bin. */
function microsecondsOf(bin: number): number {
  const shift = Math.max(0, (bin >> FINE_BITS) - 1);
  return Math.round(((bin - (shift << FINE_BITS) + 0.5) * 2 ** shift) / 100) / 10;
}

/** In microseconds, of what `BlockTimes.counts` gave, or of a difference between two of those. */
export function summarize(counts: Int32Array): BlockTimeSummary {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const quantile = (share: number): number => {
    let seen = 0;
    const bin = counts.findIndex((count) => {
      seen += count;
      return seen >= share * total;
    });
    return microsecondsOf(bin);
  };
  return { median: quantile(0.5), p999: quantile(0.999), worst: quantile(1) };
}

/** How many of the blocks took longer than this. */
export function countOver(counts: Int32Array, microseconds: number): number {
  return counts.reduce((sum, count, bin) => sum + (microsecondsOf(bin) > microseconds ? count : 0), 0);
}

/** A histogram of the CPU time that blocks take. The audio thread writes it, and any thread may read it. */
export class BlockTimes {
  private readonly bins: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(4 * BINS)) {
    this.bins = new Int32Array(memory);
  }

  record(ns: number): void {
    const { bins } = this;
    if (Atomics.add(bins, binOf(ns), 1) < FULL) return;
    // Rounding up keeps the one worst block.
    for (let bin = 0; bin < BINS; bin++) bins[bin] = ((bins[bin] as number) + 1) >> 1;
  }

  counts(): Int32Array {
    return this.bins.slice();
  }
}
