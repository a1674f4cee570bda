import type { ModuleSpec } from "../../rack/module-spec.js";
import type { Patch } from "../../rack/patch.js";
import { BLOCK_SIZE, type DspImage } from "../dsp.js";
import { OfflineEngine } from "../offline.js";
import { busyRack, SUBJECT, trialRack } from "./trial-rack.js";

/** Shares of a block's deadline. */
export interface Loads {
  readonly modules: Record<string, number>;
  readonly total: number;
}

/** Blocks in which grains and voices get going, unless that takes longer than `WARM_UP_MS`. */
const WARM_UP_BLOCKS = 400;
const WARM_UP_MS = 15;
/** Blocks timed at a stretch, which makes the clock's own cost small and evens out work that comes in turns. */
const RUN_BLOCKS = 8;
const ROUNDS = 3;

/**
 * Estimates what a rack costs on this machine by timing a silent copy of it on this thread, with every gate beating
 * and every voice sounding. The copy follows edits as the real one does, so asking again is cheap.
 */
export class CostMeter {
  private readonly copy: OfflineEngine;

  constructor(image: DspImage) {
    this.copy = OfflineEngine.beside(image);
  }

  measure(patch: Patch): Loads {
    const shares = this.time(busyRack(patch));
    const modules = Object.fromEntries([...patch.modules.keys()].map((id) => [id, shares.get(id) ?? 0]));
    for (const { modules: members, mode, count } of patch.voices.values()) {
      for (const id of members) modules[id] = (modules[id] ?? 0) * (mode === "poly" ? count : 1);
    }
    return { modules, total: Object.values(modules).reduce((sum, share) => sum + share, 0) };
  }

  /** The share that one module of a type takes. */
  measureType(spec: ModuleSpec, params = {}): number {
    return this.time(trialRack(spec, params)).get(SUBJECT) ?? 0;
  }

  private time(patch: Patch): Map<string, number> {
    const { copy } = this;
    copy.engine.apply(patch);
    copy.engine.midi.send([0x90, 48, 100], copy.frame);
    while (copy.engine.pump()) copy.step();
    const warm = performance.now() + WARM_UP_MS;
    for (let block = 0; block < WARM_UP_BLOCKS && performance.now() < warm; block++) copy.step();

    const deadlineMs = (1000 * BLOCK_SIZE) / copy.engine.sampleRate;
    const shares = new Map<string, number>();
    for (let round = 0; round < ROUNDS; round++) {
      for (const id of patch.modules.keys()) {
        const start = performance.now();
        copy.engine.rehearse(id, RUN_BLOCKS);
        // The least of the rounds is the one that nothing interrupted.
        shares.set(
          id,
          Math.min(shares.get(id) ?? Number.POSITIVE_INFINITY, (performance.now() - start) / RUN_BLOCKS / deadlineMs),
        );
      }
    }
    return shares;
  }
}
