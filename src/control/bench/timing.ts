// Times a rack block by block, in this thread's CPU time, as the audio thread does.
import { createClock, SECOND_NS } from "../../engine/audio/clock.js";
import { loadLibc } from "../../engine/audio/native.js";
import { BLOCK_SIZE, type DspOptions } from "../../engine/dsp.js";
import { OfflineEngine } from "../../engine/offline.js";
import type { Patch } from "../../rack/patch.js";

/** Gives the block of this number its input. It is not timed. */
export type Player = (block: number) => void;

export interface Trial {
  readonly patch: Patch;
  /** Called on each run's new engine, before the rack is loaded. */
  readonly play?: ((offline: OfflineEngine) => Player | undefined) | undefined;
}

export interface Method extends DspOptions {
  readonly blocks: number;
  readonly runs: number;
  /** Blocks that come first and are left out. */
  readonly warmUp?: number;
}

/** Nanoseconds for each block, with the clock's own cost taken off. */
export interface Timing {
  /** Every block of every run, with whatever the machine did to it. */
  readonly all: Float64Array;
  /** Each block's least time over the runs. They compute the same samples, so what is left is the rack's doing. */
  readonly least: Float64Array;
}

export interface Spread {
  readonly mean: number;
  readonly median: number;
  readonly p999: number;
  readonly worst: number;
}

/** The first blocks of any rack find the caches empty. */
const WARM_UP_BLOCKS = 16;
const CLOCK_READINGS = 2000;

const libc = loadLibc();
const clock = createClock(libc);

/** Without a C library that we know, time spent pre-empted counts too. */
export const CLOCK_NAME = libc ? "thread CPU time" : "wall-clock time";

export const deadlineNs = (sampleRate: number): number => (SECOND_NS * BLOCK_SIZE) / sampleRate;

function elapsedNs(work: () => void): number {
  const start = clock.busyNs();
  work();
  const elapsed = clock.busyNs() - start;
  return elapsed < 0 ? elapsed + SECOND_NS : elapsed;
}

export function spreadOf(times: Float64Array): Spread {
  const sorted = times.toSorted();
  const quantile = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1] ?? 0;
  const mean = sorted.reduce((sum, time) => sum + time, 0) / sorted.length;
  return { mean, median: quantile(0.5), p999: quantile(0.999), worst: quantile(1) };
}

function leastOf(all: Float64Array, count: number): Float64Array {
  const least = all.slice(0, count);
  for (let at = count; at < all.length; at++)
    least[at % count] = Math.min(least[at % count] as number, all[at] as number);
  return least;
}

/** What timing nothing at all comes to, as a single reading and as the least of `runs`. */
export function clockCostNs(runs = 1): number {
  const nothing = (): void => {};
  const readings = new Float64Array(runs * CLOCK_READINGS).map(() => elapsedNs(nothing));
  return spreadOf(leastOf(readings, CLOCK_READINGS)).median;
}

async function runOnce({ patch, play }: Trial, method: Method, times: Float64Array): Promise<void> {
  const offline = await OfflineEngine.create(method);
  const player = play?.(offline);
  const warmUp = method.warmUp ?? WARM_UP_BLOCKS;
  offline.engine.apply(patch, { replace: true });
  for (let block = 0; block < warmUp; block++) {
    player?.(block);
    offline.step();
  }
  for (let block = 0; block < times.length; block++) {
    player?.(warmUp + block);
    times[block] = elapsedNs(offline.audio.process);
    offline.frame += BLOCK_SIZE;
  }
}

/** The trials take turns, so that a slow spell of the machine falls on them alike and their ratios hold. */
export async function timeTrials<const T extends readonly Trial[]>(
  trials: T,
  method: Method,
): Promise<{ [K in keyof T]: Timing }> {
  const { blocks, runs } = method;
  const readings = trials.map((trial) => ({ trial, all: new Float64Array(runs * blocks) }));
  for (let run = 0; run < runs; run++) {
    for (const { trial, all } of readings) await runOnce(trial, method, all.subarray(run * blocks, (run + 1) * blocks));
  }
  const [single, least] = [clockCostNs(), clockCostNs(runs)];
  return readings.map(({ all }) => less({ all, least: leastOf(all, blocks) }, single, least)) as {
    [K in keyof T]: Timing;
  };
}

/** Takes a fixed cost off every block. */
export function less({ all, least }: Timing, allNs: number, leastNs: number): Timing {
  return { all: all.map((ns) => Math.max(0, ns - allNs)), least: least.map((ns) => Math.max(0, ns - leastNs)) };
}
