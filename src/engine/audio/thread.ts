import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { packageFile } from "../../paths.js";
import type { DspImage } from "../dsp.js";
import type { Audit } from "./audit.js";
import { BlockTimes } from "./block-times.js";
import { type Handover, STALL_MS } from "./device.js";
import { Signals } from "./signals.js";
import { settlesWithin } from "./waiting.js";
import type { Ready, WorkerSetup } from "./worker.js";

/** The control thread's handle on the audio worker, which starts booting as soon as this is made. */
export class AudioThread {
  private static spare: AudioThread | undefined;

  readonly signals = new Signals();
  readonly blockTimes = new BlockTimes();
  /** Once it has ended, if one was asked for. */
  audit: Audit | undefined;

  private readonly worker: Worker;
  /** Resolves with the reason when the thread ends, whether or not it was told to. */
  readonly ended: Promise<Error>;

  constructor(options: Pick<WorkerSetup, "audit" | "paced">) {
    const workerData: WorkerSetup = { ...options, signals: this.signals.memory, blockTimes: this.blockTimes.memory };
    this.worker = new Worker(packageFile("dist", "src", "engine", "audio", "worker.js"), { workerData, execArgv: [] });
    this.ended = new Promise((resolve) => {
      this.worker.on("error", resolve);
      this.worker.on("exit", (code) => resolve(new Error(`The audio thread ended with code ${code}.`)));
    });
  }

  /** Boots an ordinary thread ahead of time. It does not keep the process alive until it is taken. */
  static prepare(): void {
    AudioThread.spare ??= new AudioThread({ audit: false, paced: true });
    AudioThread.spare.worker.unref();
  }

  static take(options: Pick<WorkerSetup, "audit" | "paced">): AudioThread {
    const { spare } = AudioThread;
    if (!spare || options.audit || !options.paced) return new AudioThread(options);
    AudioThread.spare = undefined;
    spare.worker.ref();
    return spare;
  }

  /** Resolves once the audio instance exists. */
  async load(image: DspImage): Promise<Ready> {
    this.worker.postMessage(image);
    const answer = await Promise.race([once(this.worker, "message"), this.ended]);
    if (answer instanceof Error) throw answer;
    this.worker.once("message", (audit) => {
      this.audit = audit;
    });
    return answer[0];
  }

  /** The thread moves to this device after its current period. The first one starts it playing. */
  handOver(handover: Handover): void {
    this.worker.postMessage(handover);
    this.signals.offer();
  }

  /** Returns whether the thread has really ended. If not, it is stuck in a driver, and its device must be left open. */
  async end(): Promise<boolean> {
    const playing = this.signals.offered > 0;
    this.signals.stop();
    if (playing && (await settlesWithin(STALL_MS + 500, this.ended))) return true;
    this.worker.unref();
    return settlesWithin(500, this.worker.terminate());
  }
}
