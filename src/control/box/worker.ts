// A thread of the box. There are two: one scans GPIO and SPI, and one has the slow I2C bus to itself. Neither returns
// to its event loop until it is told to stop.
import { parentPort, workerData } from "node:worker_threads";
import type { Board } from "../../../hw/boards/board.js";
import { type Buses, monotonicMs } from "../../../hw/buses/buses.js";
import type { GpioRelay } from "../../../hw/buses/onoff.js";
import type { World } from "../../../hw/sim/world.js";
import { loadLibc } from "../../engine/audio/native.js";
import { requestRealtime } from "../../engine/audio/priority.js";
import { type JackPlace, Jacks } from "../../engine/jacks.js";
import { UserError } from "../../rack/problems.js";
import { type Exchange, type Report, SIGNAL } from "./exchange.js";

export interface WorkerSetup {
  readonly job: "scan" | "i2c";
  readonly board: Board;
  readonly exchange: Exchange;
  readonly jacks: JackPlace;
  /** For a simulated board. */
  readonly world: World | undefined;
  /** For GPIO that runs on the main thread. */
  readonly relay: GpioRelay | undefined;
}

export type WorkerMessage =
  | Report
  | { readonly kind: "ready" }
  | { readonly kind: "refused"; readonly message: string }
  | { readonly kind: "pin"; readonly pin: number; readonly high: boolean };

/** Below the audio thread, and below the kernel's interrupt threads (50), which deliver the edges. */
const PRIORITIES = { scan: 45, i2c: 40 };
/** Whatever is patched to a gate output, and however slow the bus, the thread leaves room for the rest. */
const SHORTEST_SLEEP_MS = 0.05;

const { job, board, exchange, jacks, world, relay } = workerData as WorkerSetup;
const { signals } = exchange;
const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

async function connect(): Promise<Buses> {
  if (world) return new (await import("../../../hw/sim/sim-buses.js")).SimBuses(board, world, monotonicMs);
  const { openBuses } = await import("../../../hw/buses/open.js");
  const { relayedLines } = await import("../../../hw/buses/onoff.js");
  return openBuses(board, relay && relayedLines(relay, (pin, high) => post({ kind: "pin", pin, high })));
}

/** Calls `run` whenever it asks to be called, or `signal` changes. */
function repeat(run: () => number, signal: number, close: () => void): void {
  const libc = loadLibc();
  if (libc) requestRealtime(libc, PRIORITIES[job]);
  post({ kind: "ready" });
  try {
    for (;;) {
      const seen = Atomics.load(signals, signal);
      if (Atomics.load(signals, SIGNAL.stop) !== 0) return;
      const nextMs = run();
      Atomics.wait(signals, signal, seen, Math.max(nextMs - monotonicMs(), SHORTEST_SLEEP_MS));
    }
  } finally {
    close();
  }
}

try {
  const buses = await connect();
  if (job === "scan") {
    const scanner = new (await import("./scanner.js")).Scanner(board, buses, new Jacks(jacks), exchange, post);
    repeat(
      () => scanner.run(monotonicMs()),
      SIGNAL.stop,
      () => scanner.close(),
    );
  } else {
    const chips = new (await import("./i2c-chips.js")).I2cChips(board, buses, exchange, post);
    repeat(
      () => chips.run(monotonicMs),
      SIGNAL.i2cWork,
      () => chips.close(),
    );
  }
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  post({ kind: "refused", message: error.message });
}
