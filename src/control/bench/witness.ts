// A thread that does nothing but watch its own CPU time pass, for about as long and as often as a block takes. Where
// that leaps, the machine has charged it for time that it never had, and will have done the same to the audio thread.
import { workerData } from "node:worker_threads";
import { BlockTimes } from "../../engine/audio/block-times.js";
import { between, threadClock } from "./timing.js";

export interface WitnessSetup {
  /** The memory of a `BlockTimes`. */
  readonly times: SharedArrayBuffer;
  readonly periodNs: number;
}

const WATCH_NS = 20_000;

const setup = workerData as WitnessSetup;
const times = new BlockTimes(setup.times);
for (;;) {
  threadClock.sleep(setup.periodNs - WATCH_NS);
  const start = threadClock.busyNs();
  let spent = 0;
  while (spent < WATCH_NS) spent = between(start, threadClock.busyNs());
  times.record(spent);
}
