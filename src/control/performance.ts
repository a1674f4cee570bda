import { LiveEngine, type LiveOptions } from "../engine/live.js";
import { watchBudget } from "./budget.js";
import type { LoadedPreset } from "./files/preset-store.js";
import type { Settings } from "./files/settings.js";
import { healthCheck } from "./health.js";
import { Instrument, type Notice } from "./instrument.js";

/** How soon an edit that had to wait for the fade before it is handed on. */
const PUMP_MS = 10;
const HEALTH_MS = 200;

export interface PerformanceOptions {
  readonly home: string;
  readonly settings: Settings;
  readonly audio?:
    | Pick<LiveOptions, "backend" | "device" | "periodFrames" | "periods" | "waitForDevice" | "measure">
    | undefined;
  readonly onNotice?: ((notice: Notice) => void) | undefined;
  /** The audio thread has died. Only a new performance brings the sound back. */
  readonly onFailure: (error: Error) => void;
}

/** An instrument that plays in real time. */
export class Performance {
  private readonly timers: NodeJS.Timeout[];

  private constructor(
    readonly instrument: Instrument,
    readonly live: LiveEngine,
  ) {
    const pump = (): void => void live.engine.pump();
    instrument.on("change", () => queueMicrotask(pump));
    watchBudget(instrument);
    instrument.report(() => live.status());
    this.timers = [setInterval(pump, PUMP_MS), setInterval(healthCheck(instrument), HEALTH_MS)];
  }

  /** Opens the sound device. Nothing sounds until `play`. */
  static async open({ home, settings, audio, onNotice, onFailure }: PerformanceOptions): Promise<Performance> {
    const early: Notice[] = [];
    let notify = (notice: Notice): void => void early.push(notice);
    const backend = audio?.backend ?? settings.audio.backend;
    const live = await LiveEngine.start({
      periodFrames: settings.audio.period_frames,
      periods: settings.audio.periods,
      input: settings.audio.input,
      ...audio,
      backend,
      // The settings' device means nothing to another back end.
      device: audio?.device ?? (backend === (settings.audio.backend ?? backend) ? settings.audio.device : undefined),
      sampleRate: settings.sample_rate,
      memoryMegabytes: settings.limits.memory_megabytes,
      onNotice: (level, message) => notify({ level, message }),
      onFailure,
    });
    const instrument = new Instrument(live.engine, home, settings);
    if (onNotice) instrument.on("notice", onNotice);
    notify = ({ level, message }) => instrument.notify(level, message);
    early.forEach(notify);
    return new Performance(instrument, live);
  }

  async play(preset: LoadedPreset): Promise<void> {
    this.instrument.load(preset);
    this.live.engine.pump();
    await this.live.play();
    for (const warning of preset.warnings) this.instrument.notify("warn", warning);
  }

  /** Fades out and lets go of the sound device. */
  async stop(): Promise<void> {
    await this.live.stop();
    this.timers.forEach(clearInterval);
  }
}
