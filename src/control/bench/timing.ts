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
  /** Reading CPU time jitters by as much as the lightest blocks take. This does not, but only `least` then counts. */
  readonly wallClock?: boolean;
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
/** The clock's cost wanders with what the other cores do, so it is found anew for each stretch of this many blocks. */
const STRETCH_BLOCKS = 100;
const CLOCK_READINGS = 2000;

const libc = loadLibc();
export const threadClock = createClock(libc);
const wallClock = createClock(undefined);

/** Without a C library that we know, time spent pre-empted counts too. */
export const CLOCK_NAME = libc ? "thread CPU time" : "wall-clock time";

export const deadlineNs = (sampleRate: number): number => (SECOND_NS * BLOCK_SIZE) / sampleRate;

/** The clock counts modulo a second. */
export const between = (startNs: number, endNs: number): number => endNs - startNs + (endNs < startNs ? SECOND_NS : 0);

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

/** What timing nothing at all comes to. */
export function clockCostNs(): number {
  return spreadOf(new Float64Array(CLOCK_READINGS).map(() => between(threadClock.busyNs(), threadClock.busyNs())))
    .median;
}

/** Fills `times` for the blocks, and `blanks` for nothing at all, timed just after each. */
async function runOnce(
  { patch, play }: Trial,
  method: Method,
  times: Float64Array,
  blanks: Float64Array,
): Promise<void> {
  const offline = await OfflineEngine.create(method);
  const clock = method.wallClock ? wallClock : threadClock;
  const player = play?.(offline);
  const warmUp = method.warmUp ?? WARM_UP_BLOCKS;
  offline.engine.apply(patch, { replace: true });
  for (let block = 0; block < warmUp; block++) {
    player?.(block);
    offline.step();
  }
  for (let block = 0; block < times.length; block++) {
    player?.(warmUp + block);
    const start = clock.busyNs();
    offline.audio.process();
    const end = clock.busyNs();
    blanks[block] = between(end, clock.busyNs());
    times[block] = between(start, end);
    offline.frame += BLOCK_SIZE;
  }
}

function withoutClock(times: Float64Array, blanks: Float64Array, blocks: number): Timing {
  for (let first = 0; first < times.length; first += STRETCH_BLOCKS) {
    const [timed, blank] = [times, blanks].map((all) => all.subarray(first, first + STRETCH_BLOCKS)) as [
      Float64Array,
      Float64Array,
    ];
    const cost = spreadOf(blank).median;
    for (const stretch of [timed, blank]) stretch.set(stretch.map((ns) => ns - cost));
  }
  // The least of several readings also picks the clock's luckiest, which would flatter the rack.
  return less({ all: times, least: leastOf(times, blocks) }, 0, spreadOf(leastOf(blanks, blocks)).median);
}

/** The trials take turns, so that a slow spell of the machine falls on them alike and their ratios hold. */
export async function timeTrials<const T extends readonly Trial[]>(
  trials: T,
  method: Method,
): Promise<{ [K in keyof T]: Timing }> {
  const { blocks, runs } = method;
  const room = (): Float64Array => new Float64Array(runs * blocks);
  const readings = trials.map((trial) => ({ trial, times: room(), blanks: room() }));
  for (let at = 0; at < runs * blocks; at += blocks) {
    for (const { trial, times, blanks } of readings)
      await runOnce(trial, method, times.subarray(at, at + blocks), blanks.subarray(at, at + blocks));
  }
  return readings.map(({ times, blanks }) => withoutClock(times, blanks, blocks)) as { [K in keyof T]: Timing };
}

/** Takes a fixed cost off every block. */
export function less({ all, least }: Timing, allNs: number, leastNs: number): Timing {
  return { all: all.map((ns) => Math.max(0, ns - allNs)), least: least.map((ns) => Math.max(0, ns - leastNs)) };
}
