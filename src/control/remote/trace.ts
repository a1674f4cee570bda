import type { History } from "../../engine/history.js";

/** Samples that a scope keeps: over ten seconds at 48 kHz, enough to show a slow envelope. */
export const SCOPE_SAMPLES = 1 << 19;

/** Where to start so that a periodic wave stands still: its last rise through its middle that leaves room. */
function triggerPoint(samples: Float32Array, length: number): number {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const sample of samples) {
    low = Math.min(low, sample);
    high = Math.max(high, sample);
  }
  const middle = (low + high) / 2;
  for (let i = samples.length - length; i > 0; i--) {
    if ((samples[i - 1] as number) < middle && (samples[i] as number) >= middle) return i;
  }
  return samples.length - length;
}

/** Longer traces roll instead of being triggered. */
const LONGEST_TRIGGERED = 8192;

/**
 * The last `samples` of a signal as a scope draws them: the lowest and highest of each column. Until that many have
 * been recorded there are fewer columns, so that the trace grows from the left.
 */
export function trace(history: History, samples: number, columns: number): [low: number, high: number][] {
  const length = Math.max(1, Math.min(Math.round(samples), history.place.size - LONGEST_TRIGGERED));
  const wanted = length > LONGEST_TRIGGERED ? length : Math.min(2 * length, history.place.size);
  // The count wraps after a day at 48 kHz, which only starts the trace from the left once more.
  const recent = history.latest(Math.min(wanted, history.written));
  const filled = Math.min(columns, Math.floor((columns * recent.length) / length));
  const start = recent.length > length ? triggerPoint(recent, length) : 0;
  return Array.from({ length: filled }, (_, column) => {
    const first = start + Math.floor((column * length) / columns);
    const end = Math.max(first + 1, start + Math.floor(((column + 1) * length) / columns));
    let low = recent[first] as number;
    let high = low;
    for (let i = first + 1; i < end; i++) {
      low = Math.min(low, recent[i] as number);
      high = Math.max(high, recent[i] as number);
    }
    return [low, high];
  });
}
