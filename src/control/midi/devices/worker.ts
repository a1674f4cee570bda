// The thread that talks to MIDI devices.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { WATCH_MS } from "./inputs.js";
import type { MidiLibrary } from "./library.js";
import { type Conditions, Switchboard, type Wiring } from "./switchboard.js";

export interface Setup {
  /** What to import. */
  readonly library: string;
  readonly wiring: Wiring;
  readonly conditions: Conditions;
}

export type Request = Conditions | "panic" | "stop";

const SCAN_MS = 500;
/** The finest that a timer goes. What is left of a wait is slept. */
const TIMER_MS = 1;
/** A rack that no longer sends may still have notes to end. */
const IDLE_MS = 50;

const setup = workerData as Setup;
const parent = parentPort as MessagePort;
const library: MidiLibrary = await import(setup.library);
const board = new Switchboard(library, setup.wiring, setup.conditions, (report) => parent.postMessage(report));
const pillow = new Int32Array(new SharedArrayBuffer(4));
let sender: NodeJS.Timeout | undefined;

function send(): void {
  clearTimeout(sender);
  const waitMs = board.sendDue();
  if (waitMs < TIMER_MS) {
    Atomics.wait(pillow, 0, 0, waitMs);
    board.sendDue();
  }
  sender = setTimeout(send, board.conditions.sending ? TIMER_MS : IDLE_MS);
}

// This thread's own exit, for whatever reason.
process.on("exit", () => board.close());
setInterval(() => board.scan(), SCAN_MS);
setInterval(() => board.watch(), WATCH_MS);
send();

parent.on("message", (request: Request) => {
  if (request === "panic") board.panic();
  else if (request === "stop") process.exit();
  else {
    board.conditions = request;
    send();
  }
});
