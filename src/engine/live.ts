import { type BlockTimeSummary, summarize } from "./audio/block-times.js";
import type { Backend, Connection } from "./audio/device.js";
import { openNull } from "./audio/null.js";
import { REALTIME_REFUSED } from "./audio/priority.js";
import { AudioThread } from "./audio/thread.js";
import { waitUntil } from "./audio/waiting.js";
import { type DspOptions, loadDsp } from "./dsp.js";
import { Engine } from "./engine.js";

const FADE_SECONDS = 0.05;

export interface LiveOptions extends DspOptions {
  backend?: Backend | undefined;
  device?: string | undefined;
  periodFrames?: number | undefined;
  periods?: number | undefined;
  waitForDevice?: boolean | undefined;
  onNotice(level: "info" | "warn" | "error", message: string): void;
  /** The audio thread has died. */
  onFailure(error: Error): void;
}

export interface AudioStatus {
  readonly audio: Backend;
  readonly device: string;
  readonly realtime: boolean;
  readonly xruns: number;
  /** From a frame being due to be computed until it is heard. */
  readonly latency_ms: number;
  readonly period_frames: number;
  readonly block_us: BlockTimeSummary;
}

/** The engine with its audio half in a real-time worker. The owner calls `engine.pump()`. */
export class LiveEngine {
  private stopped: Promise<void> | undefined;

  private constructor(
    readonly engine: Engine,
    private readonly thread: AudioThread,
    private readonly connection: Connection,
    private readonly realtime: boolean,
  ) {}

  static async start(options: LiveOptions): Promise<LiveEngine> {
    const thread = new AudioThread({ audit: false, paced: true });
    const image = await loadDsp(options);
    const { realtime } = await thread.load(image);
    if (realtime === "refused") options.onNotice("warn", REALTIME_REFUSED);
    const live = new LiveEngine(new Engine(image), thread, openNull(), realtime === "granted");
    live.engine.fade(0, 0);
    thread.ended.then((error) => live.stopped || options.onFailure(error));
    return live;
  }

  /** Starts computing blocks, fading in. */
  async play(): Promise<void> {
    this.engine.pump();
    this.engine.fade(1, FADE_SECONDS);
    this.thread.handOver(this.connection.handover);
    await waitUntil(() => this.engine.jacks.timebase.frame > 0, 2000);
  }

  status(): AudioStatus {
    const { device, handover, latencyFrames } = this.connection;
    return {
      audio: handover.backend,
      device,
      realtime: this.realtime,
      xruns: this.thread.signals.xruns,
      latency_ms: (1000 * latencyFrames) / this.engine.sampleRate,
      period_frames: handover.periodFrames,
      block_us: summarize(this.thread.blockTimes.counts()),
    };
  }

  /** Fades out and ends the audio thread. */
  stop(): Promise<void> {
    this.stopped ??= this.shutDown();
    return this.stopped;
  }

  private async shutDown(): Promise<void> {
    const { timebase } = this.engine.jacks;
    const silentAt = timebase.frame + FADE_SECONDS * this.engine.sampleRate;
    this.engine.fade(0, FADE_SECONDS);
    if (timebase.frame > 0) await waitUntil(() => timebase.frame > silentAt, 500);
    await this.thread.end();
  }
}
