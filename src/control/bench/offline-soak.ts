// Leaves a rack alone for hours, as fast as it goes.
import { setImmediate as breathe } from "node:timers/promises";
import { moduleLibrary } from "../../engine/catalog.js";
import { addModule, freeId } from "../../rack/edits.js";
import { quote } from "../../rack/names.js";
import type { Patch } from "../../rack/patch.js";
import { Renderer } from "../render.js";
import { growthChecks, memoryUse } from "./memory.js";
import type { SoakJob, SoakReport } from "./soak.js";

const CHUNK_FRAMES = 4096;
const CHUNKS_BETWEEN_BREATHS = 256;
/** The share of the soak after which all is compiled and every buffer is in use. */
const SETTLED = 0.1;
/** V8's heap and the C library's each wander by a little. */
const MOST_GROWTH = { engine: 0, heap: 1, resident: 16 };
/** -80 dB. */
const SILENCE = 1e-4;

/** Holds a clock's pulses against where arithmetic puts them. */
export class BeatWatch {
  beats = 0;
  private widest = 0;
  private frame = 0;
  private high = false;

  constructor(private readonly beatFrames: number) {}

  hear(gate: Float32Array): void {
    for (let i = 0; i < gate.length; i++) {
      const high = (gate[i] as number) > 0.5;
      if (high && !this.high)
        this.widest = Math.max(this.widest, Math.abs(this.frame + i - this.beats++ * this.beatFrames));
      this.high = high;
    }
    this.frame += gate.length;
  }

  /** The furthest that a pulse has been from its place, or that the next is overdue. */
  get driftFrames(): number {
    return Math.max(this.widest, this.frame - 1 - this.beats * this.beatFrames);
  }
}

class OutputWatch {
  nonFinite = 0;
  peak = 0;
  longestSilence = 0;
  private silence = 0;

  hear(channels: readonly Float32Array[]): void {
    let peak = 0;
    for (const samples of channels) {
      for (let i = 0; i < samples.length; i++) {
        const size = Math.abs(samples[i] as number);
        if (!Number.isFinite(size)) this.nonFinite++;
        else if (size > peak) peak = size;
      }
    }
    this.peak = Math.max(this.peak, peak);
    this.silence = peak < SILENCE ? this.silence + (channels[0]?.length ?? 0) : 0;
    this.longestSilence = Math.max(this.longestSilence, this.silence);
  }
}

/** The rack's own clock if only the jacks can move it, and else one more. */
function withSteadyClock(patch: Patch): { patch: Patch; id: string; bpm: number } {
  const movers = [...patch.cables, ...patch.routings].filter(
    ({ from, to }) => patch.modules.get(from.module)?.spec.type !== "HardwareIn" || to.port === "bpm",
  );
  for (const [id, { spec, params, state }] of patch.modules) {
    const moved = movers.some(({ to }) => to.module === id) || Object.keys(state).length > 0;
    if (spec.type === "Clock" && params.bpm && !moved) return { patch, id, bpm: params.bpm };
  }
  // Its beat is no whole number of samples at any usual rate.
  const [id, bpm] = [freeId(patch, "Clock"), 131];
  return { patch: addModule(patch, moduleLibrary(), id, { type: "Clock", params: { bpm } }), id, bpm };
}

export async function soakOffline(job: SoakJob): Promise<SoakReport> {
  const { patch, id, bpm } = withSteadyClock(job.patch);
  const renderer = await Renderer.create({ preset: { patch }, home: job.home, settings: job.settings });
  const { engine } = renderer.instrument;
  const { history } = engine.scope({ module: id, port: "out" }, "output", 2 * CHUNK_FRAMES);
  const clock = new BeatWatch((60 * engine.sampleRate) / Math.fround(bpm));
  const output = new OutputWatch();
  const pulses = new Float32Array(CHUNK_FRAMES);

  let chunk = 0;
  const seconds = (): number => (chunk * CHUNK_FRAMES) / engine.sampleRate;
  async function playUntil(end: number): Promise<void> {
    while (seconds() < end && !job.signal.aborted) {
      output.hear(renderer.next(CHUNK_FRAMES));
      clock.hear(history.read(chunk * CHUNK_FRAMES, pulses));
      if (++chunk % CHUNKS_BETWEEN_BREATHS !== 0) continue;
      job.onProgress(seconds());
      await breathe();
    }
  }
  await playUntil(SETTLED * job.seconds);
  const settled = memoryUse(engine);
  await playUntil(job.seconds);

  const note = engine.faultyModules().map(quote).join(", ");
  const [peakDb, silentSeconds] = [20 * Math.log10(output.peak), output.longestSilence / engine.sampleRate];
  return {
    seconds: seconds(),
    checks: [
      { name: "Non-finite samples at the output", figure: output.nonFinite, most: 0 },
      { name: "Modules reset for a non-finite value", figure: engine.status().faults, most: 0, note },
      { name: "Drift of the clock", figure: clock.driftFrames, most: 1, unit: "samples", note: `${clock.beats} beats` },
      ...growthChecks(settled, memoryUse(engine), MOST_GROWTH),
    ],
    notes: [
      output.peak < SILENCE
        ? "It was silent throughout."
        : `It peaked at ${peakDb.toFixed(1)} dB, and its longest silence was ${silentSeconds.toFixed(1)} s.`,
    ],
  };
}
