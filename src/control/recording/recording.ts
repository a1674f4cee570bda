import { Worker } from "node:worker_threads";
import type { WavBits } from "../../engine/wav/writer.js";
import { packageFile } from "../../paths.js";
import { printable } from "../../rack/names.js";
import { messageOf, UserError } from "../../rack/problems.js";
import type { Instrument } from "../instrument.js";
import { writtenTo } from "./tap.js";
import type { Report, Setup } from "./worker.js";

export interface RecordingStatus {
  /** The file being written. */
  readonly file: string;
  readonly seconds: number;
  /** How often the disk fell too far behind, and how much sound that cost. */
  readonly gaps: number;
  readonly lost_seconds: number;
}

/** One recording, from the moment at which it is made. The player is told of whatever goes wrong. */
export class Recording {
  status: RecordingStatus;
  /** Until it is stopped or fails. */
  running = true;
  /** The file exists; it is whole and closed. Each is rejected by a failure before that. */
  readonly begun: Promise<void>;
  readonly ended: Promise<void>;

  private readonly end = new BigInt64Array(new SharedArrayBuffer(8)).fill(-1n);

  constructor(
    private readonly instrument: Instrument,
    readonly file: string,
    bits: WavBits,
  ) {
    const { master, sampleRate } = instrument.engine;
    this.status = { file, seconds: 0, gaps: 0, lost_seconds: 0 };
    const workerData: Setup = {
      file,
      format: { channels: master.length, sampleRate, bits },
      channels: master.map(({ place }) => place),
      first: writtenTo(master),
      end: this.end,
    };
    const worker = new Worker(packageFile("dist", "src", "control", "recording", "worker.js"), {
      workerData,
      execArgv: [],
    });
    this.ended = new Promise((resolve, reject) => {
      const fail = (cause: string): void => {
        this.running = false;
        const { seconds } = this.status;
        const message =
          seconds > 0 ? `The recording has stopped, and its ${seconds.toFixed(0)} s are kept. ${cause}` : cause;
        instrument.notify("error", message);
        reject(new UserError(message));
      };
      worker.on("message", (report: Report) => (report.kind === "failed" ? fail(report.message) : this.note(report)));
      worker.on("error", (error) => fail(`${printable(file)}: ${printable(messageOf(error))}`));
      worker.on("exit", () => resolve());
    });
    const opened = new Promise<void>((resolve) =>
      worker.on("message", ({ kind }: Report) => kind === "progress" && resolve()),
    );
    this.begun = Promise.race([opened, this.ended]);
    this.begun.catch(() => {});
  }

  stop(): void {
    if (!this.running) return;
    this.running = false;
    Atomics.store(this.end, 0, BigInt(writtenTo(this.instrument.engine.master)));
    Atomics.notify(this.end, 0);
  }

  private note(report: Exclude<Report, { kind: "failed" }>): void {
    const { instrument, status } = this;
    const seconds = report.frames / instrument.engine.sampleRate;
    if (report.kind === "gap") {
      this.status = { ...status, gaps: status.gaps + 1, lost_seconds: status.lost_seconds + seconds };
      const gap = `${seconds.toFixed(1)} s are missing after ${status.seconds.toFixed(1)} s`;
      instrument.notify(
        "warn",
        `${printable(status.file)}: The disk was too slow, and ${gap}. Use a faster one, or 16 bits.`,
      );
    } else {
      this.status = { ...status, file: report.file, seconds };
      if (report.file !== status.file) instrument.notify("info", `The recording goes on in ${printable(report.file)}.`);
    }
  }
}
