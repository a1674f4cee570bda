import { Worker } from "node:worker_threads";
import { type Board, isI2c } from "../../../hw/boards/board.js";
import { chipLabels, inputPins, outputPins } from "../../../hw/boards/pins.js";
import { monotonicMs } from "../../../hw/buses/buses.js";
import { OnoffGpio } from "../../../hw/buses/onoff.js";
import { backendCaveat } from "../../../hw/buses/open.js";
import { Simulator } from "../../../hw/sim/simulator.js";
import { settlesWithin } from "../../engine/audio/waiting.js";
import { packageFile } from "../../paths.js";
import { printable, quote } from "../../rack/names.js";
import { messageOf, UserError } from "../../rack/problems.js";
import type { Instrument } from "../instrument.js";
import { Revival } from "../revival.js";
import { warnOfAbsentJacks } from "./absent-jacks.js";
import { Box } from "./box.js";
import { boxCommands } from "./commands.js";
import { SIGNAL, TIMING, wakeI2c } from "./exchange.js";
import type { WorkerMessage, WorkerSetup } from "./worker.js";

/** The sound device can change while the instrument plays, and its latency with it. */
const LATENCY_CHECK_MS = 1000;
const STOP_MS = 1000;
const PARTS = { scan: "pots and jacks", i2c: "chips on I2C" };
const FIRST_READINGS_MS = 1000;

type Job = WorkerSetup["job"];

/** A box that plays in real time, on threads of its own. */
export class LiveBox extends Box {
  readonly simulator: Simulator | undefined;

  private readonly threads = new Map<Job, { worker: Worker; ended: Promise<unknown> }>();
  private readonly revivals = new Map<Job, Revival>();
  private onoff: OnoffGpio | undefined;
  private potsRead: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** `latencyMs` gives the sound device's, by which the output jacks are delayed to line up with the audio. */
  constructor(
    instrument: Instrument,
    board: Board,
    private readonly latencyMs: () => number = () => 0,
  ) {
    super(instrument, board, instrument.home);
    this.simulator = board.simulated ? new Simulator(board, monotonicMs) : undefined;
    instrument.commands.add(boxCommands(() => this));
    instrument.report(() => ({ board: board.name, simulated: board.simulated }));
    warnOfAbsentJacks(instrument, () => board);
  }

  /** Resolves once the pots have been read. A real board that cannot be opened is refused, and never simulated. */
  async start(): Promise<void> {
    const { board, instrument } = this;
    // It may have been refused before.
    Atomics.store(this.exchange.signals, SIGNAL.stop, 0);
    const setLatency = (): void => {
      this.exchange.timing[TIMING.audioLatencyMs] = this.latencyMs();
    };
    setLatency();
    this.timer = setInterval(setLatency, LATENCY_CHECK_MS).unref();
    const calibrationProblem = this.calibration.load();
    this.potsRead ??= this.firstReadings();
    try {
      if (!board.simulated && board.backends.gpio === "onoff") {
        this.onoff = new OnoffGpio(inputPins(board), outputPins(board), { labels: chipLabels(board) });
      }
      // One after the other, so that a board which is refused has not also complained of its screen.
      await this.keepRunning("scan");
      if (board.chips.some(isI2c)) await this.keepRunning("i2c");
    } catch (error) {
      await this.stop();
      if (!(error instanceof UserError)) throw error;
      throw new UserError(`The board ${quote(board.name)} cannot start. ${error.message}`);
    }
    for (const warning of [calibrationProblem, backendCaveat(board)]) if (warning) instrument.notify("warn", warning);
    await settlesWithin(FIRST_READINGS_MS, this.potsRead);
  }

  /** Leaves the gates low, the voltages at zero and the screen dark. */
  async stop(): Promise<void> {
    const { signals } = this.exchange;
    clearInterval(this.timer);
    for (const revival of this.revivals.values()) revival.stop();
    Atomics.store(signals, SIGNAL.stop, 1);
    Atomics.notify(signals, SIGNAL.stop);
    wakeI2c(this.exchange);
    // A thread that is stuck on a jammed bus must not keep the process from ending.
    for (const { worker, ended } of this.threads.values()) if (!(await settlesWithin(STOP_MS, ended))) worker.unref();
    this.threads.clear();
    this.onoff?.close();
    this.onoff = undefined;
  }

  private firstReadings(): Promise<void> {
    let unread = this.board.pots.length;
    return new Promise((resolve) => {
      if (unread === 0) resolve();
      this.on("pot", (_index, _value, initial) => initial && --unread === 0 && resolve());
    });
  }

  /** Resolves once the thread is ready. From then on it is started again whenever it dies. */
  private async keepRunning(job: Job): Promise<void> {
    const mourn = (error: Error): void => revival.died(printable(messageOf(error)));
    const revival: Revival = new Revival(this.instrument, PARTS[job], () => {
      this.spawn(job, mourn).then(() => revival.ready(), mourn);
    });
    this.revivals.set(job, revival);
    await this.spawn(job, mourn);
  }

  /** A thread that ends before it is ready rejects. One that ends after that calls `onEnd`. */
  private spawn(job: Job, onEnd: (cause: Error) => void): Promise<void> {
    const { board, exchange, instrument } = this;
    const { place: jacks } = instrument.engine.jacks;
    const workerData: WorkerSetup = {
      job,
      board,
      exchange,
      jacks,
      world: this.simulator?.world,
      relay: this.onoff?.relay,
    };
    const worker = new Worker(packageFile("dist", "src", "control", "box", "worker.js"), { workerData, execArgv: [] });
    this.threads.set(job, { worker, ended: new Promise((resolve) => worker.once("exit", resolve)) });

    return new Promise((resolve, reject) => {
      let end: (cause: Error) => void = reject;
      let cause = new Error("Its thread has ended.");
      worker.on("error", (error: Error) => (cause = error));
      // Only now has it let go of its pins and buses.
      worker.on("exit", () => end(cause));
      worker.on("message", (message: WorkerMessage) => {
        if (message.kind === "refused") cause = new UserError(message.message);
        else if (message.kind === "pin") this.onoff?.write(message.pin, message.high);
        else if (message.kind !== "ready") this.receive(message);
        else {
          end = onEnd;
          resolve();
        }
      });
    });
  }
}

export async function startBox(instrument: Instrument, board: Board, latencyMs?: () => number): Promise<LiveBox> {
  const box = new LiveBox(instrument, board, latencyMs);
  await box.start();
  return box;
}
