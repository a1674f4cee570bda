import type { Audit } from "./audio/audit.js";
import { type BlockTimeSummary, type BlockTimes, summarize } from "./audio/block-times.js";
import { type Choice, choose, type Notify } from "./audio/choose.js";
import { type Backend, type Handover, STALL_MS } from "./audio/device.js";
import { Keeper } from "./audio/keeper.js";
import { REALTIME_REFUSED } from "./audio/priority.js";
import { AudioThread } from "./audio/thread.js";
import { waitUntil } from "./audio/waiting.js";
import { DEFAULT_SAMPLE_RATE, type DspOptions, loadDsp } from "./dsp.js";
import { Engine } from "./engine.js";

const FADE_SECONDS = 0.05;
const WATCH_MS = 100;
/** Dropouts that go on are mentioned again only this often. */
const XRUN_NOTICE_MS = 60_000;
/** How much longer than it should the last fade may take. */
const FADE_GRACE_MS = 400;

export interface LiveOptions extends DspOptions {
  /** By default the first that works, and else "null". */
  backend?: Backend | undefined;
  /** A card's id, an ALSA PCM name, or part of a Web Audio device's label. */
  device?: string | undefined;
  /** A multiple of 32. The defaults depend on the device. */
  periodFrames?: number | undefined;
  periods?: number | undefined;
  /** False leaves the device's input closed. */
  input?: boolean | undefined;
  /** Run without sound until a missing device appears, instead of failing. */
  waitForDevice?: boolean | undefined;
  /** For benchmarks: keep an `audit`, and unless `paced`, run the "null" back end as fast as it goes. */
  measure?: { paced: boolean } | undefined;
  onNotice: Notify;
  /** The audio thread has died. */
  onFailure(error: Error): void;
}

export interface AudioStatus {
  /** What is being played on now, which is "null" while a device is waited for. */
  readonly audio: Backend;
  readonly device: string;
  readonly waiting_for: string | null;
  readonly input: boolean;
  readonly realtime: boolean;
  readonly xruns: number;
  /** From a frame being due to be computed until it is heard. */
  readonly latency_ms: number;
  readonly period_frames: number;
  /** CPU time, over every block since the start. */
  readonly block_us: BlockTimeSummary;
}

/** The engine with its audio half in a real-time worker. Its owner calls `engine.pump()`. */
export class LiveEngine {
  private readonly keeper: Keeper;
  private readonly notify: Notify;
  private xrunsSaid = 0;
  private nextXrunNoticeMs = 0;
  private watch: NodeJS.Timeout | undefined;
  private stopped: Promise<void> | undefined;

  private constructor(
    readonly engine: Engine,
    private readonly thread: AudioThread,
    private readonly realtime: boolean,
    choice: Choice,
    options: LiveOptions,
  ) {
    const notify: Notify = (level, message) => options.onNotice(level, message);
    this.keeper = new Keeper(choice, { signals: thread.signals, playOn: (device) => this.playOn(device), notify });
    this.notify = notify;
    thread.ended.then((error) => {
      clearInterval(this.watch);
      if (!this.stopped) options.onFailure(error);
    });
  }

  /** Throws a `UserError` if a back end or device that was named cannot work. */
  static async start(options: LiveOptions): Promise<LiveEngine> {
    const { measure, sampleRate = DEFAULT_SAMPLE_RATE } = options;
    // The worker boots, the DSP compiles and the device opens, all at once.
    const thread = AudioThread.take({ audit: measure !== undefined, paced: measure?.paced ?? true });
    const loading = loadDsp(options).then(async (image) => ({ image, ...(await thread.load(image)) }));
    const choosing = choose({ ...options, sampleRate }, (level, message) => options.onNotice(level, message));
    try {
      const [{ image, realtime }, choice] = await Promise.all([loading, choosing]);
      const silent = choice.connection?.handover.backend === "null";
      if (realtime === "refused") options.onNotice(silent ? "info" : "warn", REALTIME_REFUSED);
      return new LiveEngine(new Engine(image), thread, realtime === "granted", choice, options);
    } catch (error) {
      await Promise.allSettled([thread.end(), choosing.then(({ connection }) => connection?.close())]);
      throw error;
    }
  }

  /** Starts computing blocks, fading in. Resolves when the first has been computed. */
  async play(): Promise<void> {
    if (this.watch || this.stopped) return;
    this.engine.pump();
    this.keeper.begin();
    this.watch = setInterval(() => this.look(performance.now()), WATCH_MS).unref();
    await waitUntil(() => this.engine.jacks.timebase.frame > 0, 2 * STALL_MS);
  }

  status(): AudioStatus {
    const { device, handover, latencyFrames } = this.keeper.current;
    return {
      audio: handover.backend,
      device,
      waiting_for: this.stopped ? null : this.keeper.waitingFor,
      input: handover.capture !== undefined,
      realtime: this.realtime,
      xruns: this.thread.signals.xruns,
      latency_ms: (1000 * latencyFrames) / this.engine.sampleRate,
      period_frames: handover.periodFrames,
      block_us: summarize(this.blockTimes.counts()),
    };
  }

  /** The dropouts that a card would have had, while there was none. */
  get latePeriods(): number {
    return this.thread.signals.late;
  }

  get blockTimes(): BlockTimes {
    return this.thread.blockTimes;
  }

  /** After `stop`, if `measure` was given. */
  get audit(): Audit | undefined {
    return this.thread.audit;
  }

  /** Fades out, ends the audio thread and closes the device. Each step has a time limit. */
  stop(): Promise<void> {
    this.stopped ??= this.shutDown();
    return this.stopped;
  }

  private playOn(handover: Handover): void {
    // In this order, so that the fade cannot be over before the new device hears it.
    this.engine.fade(0, 0);
    this.thread.handOver(handover);
    this.engine.fade(1, FADE_SECONDS);
  }

  private look(nowMs: number): void {
    void this.keeper.check(nowMs);
    const count = this.thread.signals.xruns - this.xrunsSaid;
    if (count === 0 || nowMs < this.nextXrunNoticeMs) return;
    this.xrunsSaid += count;
    if (this.keeper.current.handover.backend === "null") return;
    this.nextXrunNoticeMs = nowMs + XRUN_NOTICE_MS;
    const times = count === 1 ? "once" : `${count} times`;
    this.notify("warn", `The sound dropped out ${times}. If that goes on, use longer periods or a lighter rack.`);
  }

  private async shutDown(): Promise<void> {
    clearInterval(this.watch);
    this.keeper.retire();
    if (this.watch) await this.fadeOut();
    if (await this.thread.end()) await this.keeper.close();
  }

  /** Returns once the end of the fade has passed through the device's buffer. */
  private async fadeOut(): Promise<void> {
    const { sampleRate, jacks } = this.engine;
    const { latencyFrames, handover } = this.keeper.current;
    const frames = FADE_SECONDS * sampleRate + latencyFrames + 2 * handover.periodFrames;
    this.engine.fade(0, FADE_SECONDS);
    const heardAt = jacks.timebase.frame + frames;
    await waitUntil(() => jacks.timebase.frame >= heardAt, (1000 * frames) / sampleRate + FADE_GRACE_MS);
  }
}
