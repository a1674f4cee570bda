import type { Board } from "../../hw/boards/board.js";
import { BLOCK_SIZE } from "../engine/dsp.js";
import type { History } from "../engine/history.js";
import { OfflineEngine } from "../engine/offline.js";
import type { JsonDocument } from "../rack/document.js";
import { withSeed } from "../rack/edits.js";
import { matchName } from "../rack/names.js";
import { findSignalPort } from "../rack/spectra.js";
import { BoxOnDemand, type OfflineBox } from "./box/offline.js";
import type { LoadedPreset } from "./files/preset-store.js";
import type { Settings } from "./files/settings.js";
import { Instrument } from "./instrument.js";
import type { Song } from "./midi/song.js";
import { SongPlayer } from "./midi/song-player.js";
import { type Cue, readScore } from "./score.js";

/** Frames that one call of `next` computes at the most. */
const CHUNK_FRAMES = 4096;

/** Fills `block` with a signal's next samples, and with zeros after its end. */
export type SampleSource = (block: Float32Array) => void;

export interface RenderJob {
  readonly preset: Pick<LoadedPreset, "patch" | "file">;
  readonly home: string;
  readonly settings: Settings;
  readonly seed?: number | undefined;
  /** Outputs to record in place of the master, as "module.port". */
  readonly taps?: readonly string[] | undefined;
  readonly feeds?: readonly (readonly [port: string, source: SampleSource])[] | undefined;
  /** What AudioIn hears. */
  readonly input?: readonly [left: SampleSource, right: SampleSource] | undefined;
  /** With the folder that its paths are relative to. */
  readonly score?: { readonly document: JsonDocument; readonly directory: string } | undefined;
  readonly song?: Song | undefined;
  /** What to simulate in place of the reference board. */
  readonly board?: Board | undefined;
  readonly onWarning?: ((message: string) => void) | undefined;
}

function inputFeed(offline: OfflineEngine, [readLeft, readRight]: readonly [SampleSource, SampleSource]): () => void {
  const left = new Float32Array(BLOCK_SIZE);
  const right = new Float32Array(BLOCK_SIZE);
  return () => {
    readLeft(left);
    readRight(right);
    offline.capture(left, right);
  };
}

/** Runs an instrument offline, a chunk at a time. The same job always gives the same samples. */
export class Renderer {
  readonly instrument: Instrument;
  /** For what keeps time with the render, such as the menu. */
  beforeBlock: (() => void) | undefined;
  private readonly hardware: BoxOnDemand;
  private readonly channels: readonly History[];
  private readonly buffers: Float32Array[];
  private readonly feeds: (() => void)[];
  /** Latest first. */
  private readonly cues: Cue[];
  private readonly song: SongPlayer | undefined;
  private delivered = 0;

  private constructor(
    private readonly offline: OfflineEngine,
    private readonly job: RenderJob,
  ) {
    const { engine } = offline;
    const patch = withSeed(job.preset.patch, job.seed ?? job.preset.patch.seed);
    this.instrument = new Instrument(engine, job.home, job.settings);
    this.instrument.on("notice", ({ level, message }) => level === "info" || job.onWarning?.(message));
    this.hardware = new BoxOnDemand(this.instrument, job.board);

    // Attached while the rack is empty, so that it is planned only once.
    const taps = job.taps?.map((tap) => {
      const port = findSignalPort(patch, tap, "output", "tapped");
      this.hardware.checkTap(patch, port);
      return engine.scope(port, "output", 2 * CHUNK_FRAMES).history;
    });
    this.channels = taps?.length ? taps : engine.master;
    this.buffers = this.channels.map(() => new Float32Array(CHUNK_FRAMES));
    this.feeds = (job.feeds ?? []).map(([port, source]) => {
      const block = engine.feed(findSignalPort(patch, port, "input", "fed from a file"));
      return () => source(block);
    });
    if (job.input) this.feeds.push(inputFeed(offline, job.input));
    this.instrument.load({ ...job.preset, patch });
    this.song = job.song && new SongPlayer(this.instrument, job.song);

    const cues = job.score ? readScore(job.score.document, this.instrument, job.score.directory) : [];
    this.cues = cues.sort((a, b) => a.at - b.at).reverse();
  }

  static async create(job: RenderJob): Promise<Renderer> {
    const { sample_rate: sampleRate, limits } = job.settings;
    return new Renderer(await OfflineEngine.create({ sampleRate, memoryMegabytes: limits.memory_megabytes }), job);
  }

  /** The simulated box, which runs from when it is first asked for. */
  get box(): OfflineBox {
    return this.hardware.box;
  }

  /** Whether any of the score's commands that are still to come has one of these names. */
  willDo(...names: string[]): boolean {
    return this.cues.some((cue) => matchName(cue.command, names) !== undefined);
  }

  get channelCount(): number {
    return this.channels.length;
  }

  /** The next frames, `most` or fewer, one array a channel. The arrays are reused by the next call. */
  next(most: number): Float32Array[] {
    const count = Math.min(most, CHUNK_FRAMES);
    while (this.offline.frame < this.delivered + count) this.step();
    const first = this.delivered;
    this.delivered += count;
    return this.channels.map((history, c) => history.read(first, (this.buffers[c] as Float32Array).subarray(0, count)));
  }

  /** The next seconds, in arrays of their own. */
  take(seconds: number): Float32Array[] {
    const frames = Math.round(seconds * this.offline.engine.sampleRate);
    const channels = this.channels.map(() => new Float32Array(frames));
    for (let at = 0; at < frames; at += CHUNK_FRAMES) {
      for (const [c, samples] of this.next(frames - at).entries()) channels[c]?.set(samples, at);
    }
    return channels;
  }

  /**
   * A command takes effect from the first block that starts at or after its time. An exact one has to be given before
   * the block that holds its time, and takes those that come before it along, so that the order is kept.
   */
  private step(): void {
    const { offline, cues } = this;
    const { sampleRate } = offline.engine;
    let due = cues.length;
    for (let index = cues.length - 1, cue = cues[index]; cue; cue = cues[--index]) {
      const ahead = Math.round(cue.at * sampleRate) - offline.frame;
      if (ahead >= BLOCK_SIZE) break;
      if (ahead <= 0 || cue.exact) due = index;
    }
    while (cues.length > due) {
      for (const warning of cues.pop()?.run()?.warnings ?? []) this.job.onWarning?.(warning);
    }
    this.song?.advance(offline.frame);
    this.instrument.midi.flush();
    this.hardware.advance();
    this.beforeBlock?.();
    for (const feed of this.feeds) feed();
    offline.step();
  }
}

/** An audio input that plays the given channels. One alone feeds both sides. */
export function inputOf([left = new Float32Array(), right = left]: readonly Float32Array[]): [
  SampleSource,
  SampleSource,
] {
  return [sourceOf(left), sourceOf(right)];
}

/** A source that plays the given samples. */
export function sourceOf(samples: Float32Array): SampleSource {
  let at = 0;
  return (block) => {
    const part = samples.subarray(at, at + block.length);
    block.set(part);
    block.fill(0, part.length);
    at += block.length;
  };
}
