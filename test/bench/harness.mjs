// What the benchmarks share. They time racks as `golem bench` does, and exit with 1 if a target is missed.
import { describeMachine } from "../../dist/src/control/bench/machine.js";
import { deadlineNs, spreadOf, timeTrials } from "../../dist/src/control/bench/timing.js";
import { describeCheck, isMet } from "../../dist/src/control/bench/verdicts.js";
import { PresetStore } from "../../dist/src/control/files/preset-store.js";
import { moduleLibrary } from "../../dist/src/engine/catalog.js";
import { BLOCK_SIZE, DEFAULT_SAMPLE_RATE } from "../../dist/src/engine/dsp.js";
import { DEFAULT_LIMITS } from "../../dist/src/rack/limits.js";
import { findPort } from "../../dist/src/rack/ports.js";
import { readPreset } from "../../dist/src/rack/preset.js";

export { rounded } from "../../dist/src/control/bench/verdicts.js";
export { BLOCK_SIZE, spreadOf, timeTrials };

export const RATE = DEFAULT_SAMPLE_RATE;
export const BLOCKS_A_SECOND = RATE / BLOCK_SIZE;
/** How much more each of many things may cost than each of a few, for the cost to count as linear. */
export const LINEAR_WITHIN = 1.25;

export const factory = new PresetStore("/nonexistent", DEFAULT_LIMITS);
export const patchOf = (preset) => readPreset(preset, moduleLibrary());
export const range = (count) => Array.from({ length: count }, (_, index) => index);
export const percentOfRealTime = (blockNs) => (100 * blockNs) / deadlineNs(RATE);

/** White noise, as a function of the sample's number. */
export const noise = (sample) => ((Math.imul(sample, Math.imul(sample, 0x9e3779b1) >>> 7) >> 8) / 2 ** 23) * 0.3;

/** A trial in which a function of the sample's number drives an input. */
export function fed(patch, port, signal) {
  const play = ({ engine }) => {
    const input = engine.feed(findPort(patch, port, "input"));
    return (block) => {
      for (let i = 0; i < BLOCK_SIZE; i++) input[i] = signal(block * BLOCK_SIZE + i);
    };
  };
  return { patch, play };
}

/** Each trial's mean block, in nanoseconds. */
export async function meansNs(trials, method = {}) {
  const timings = await timeTrials(trials, { blocks: 2 * BLOCKS_A_SECOND, runs: 7, ...method });
  return timings.map(({ least }) => spreadOf(least).mean);
}

/** The dearest of the later stretches of a timing, over the first. */
export function laterOverFirst({ least }, stretchBlocks) {
  const [first, ...later] = range(Math.floor(least.length / stretchBlocks)).map(
    (n) => spreadOf(least.subarray(n * stretchBlocks, (n + 1) * stretchBlocks)).mean,
  );
  return Math.max(...later) / first;
}

let introduced = false;

export function heading(title) {
  if (!introduced) console.log(describeMachine());
  introduced = true;
  console.log(`\n${title}`);
}

export function check(name, figure, most, { unit, note } = {}) {
  const target = { name, figure, most, unit, note };
  console.log(describeCheck(target));
  if (!isMet(target)) process.exitCode = 1;
}

/** The names that were asked for on the command line, or else all. */
export function chosen(names) {
  const asked = process.argv.slice(2);
  const unknown = asked.find((name) => !names.includes(name));
  if (unknown === undefined) return asked.length > 0 ? asked : names;
  console.error(`There is no part "${unknown}". Choose from ${names.join(", ")}.`);
  process.exit(2);
}
