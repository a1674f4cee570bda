import { clamp, cosine, lerp, sine, TINY } from "../../dsp/math";
import { Random } from "../../dsp/random";
import { sampleRate } from "../../dsp/rate";
import { SpectrumStore } from "../../dsp/spectrum-store";

/** Frames that overlap. */
export const OVERLAP: i32 = 4;

/** The most bins on either side of a peak, which bounds the work that one partial can be. */
const WIDEST_SKIRT: i32 = 32;
/** The warp is greatest in the bass, and dies away by here. */
const WARP_HZ: f32 = 8000;

/**
 * Moves each peak of a spectrum, with the bins around it, to a new frequency, as in Laroche and Dolson's "New
 * Phase-Vocoder Techniques" (1999). The bins move by a whole number; how the phase turns supplies the fraction.
 */
export class Partials {
  // Set for each frame.
  ratio: f32 = 1;
  /** What the lowest frequencies are multiplied by, less 1. */
  warp: f32 = 0;
  /** From -1, which quantizes the levels, to 1, which turns them upside down. */
  contrast: f32 = 0;
  /** From 0 to 1: how random the phases are, and the share of the partials that are dropped. */
  scatter: f32 = 0;
  dropout: f32 = 0;
  /** Whether the bins have the input's phases, which turn by themselves. */
  live: bool = false;
  /** Whether there was no frame before. */
  first: bool = true;

  /** How far each bin was turned in the last frame, in cycles. */
  private readonly turns: StaticArray<f32>;
  private next: i32 = 0;

  constructor(
    private readonly store: SpectrumStore,
    private readonly random: Random,
  ) {
    this.turns = new StaticArray<f32>(store.levels.length);
  }

  /** Deals with the partials that begin in a range of bins. */
  move(from: i32, to: i32): void {
    const levels = this.store.levels;
    const last = levels.length - 2;
    let start = from === 0 ? 1 : this.next;
    while (start < to && start <= last) {
      let peak = start;
      const highest = min(last, start + WIDEST_SKIRT);
      while (peak < highest && levels[peak + 1] > levels[peak]) peak++;
      let end = peak;
      const farthest = min(last, peak + WIDEST_SKIRT);
      while (end < farthest && levels[end + 1] <= levels[end]) end++;
      this.moveOne(start, peak, end + 1);
      start = end + 1;
    }
    this.next = start;
  }

  private moveOne(from: i32, peak: i32, to: i32): void {
    const levels = this.store.levels;
    const turns = this.turns;
    // Under a Hann window, three bins give a steady partial's frequency exactly.
    const below = levels[peak - 1];
    const above = levels[peak + 1];
    const bin = f32(peak) + clamp((2 * (above - below)) / (below + 2 * levels[peak] + above + TINY), -0.5, 0.5);
    const nearness = clamp(1 - (bin * sampleRate) / (WARP_HZ * f32(levels.length * 2)), 0, 1);
    const target = bin * this.ratio * (1 + this.warp * nearness * nearness);

    const cycles = (this.live ? target - bin : target) / f32(OVERLAP);
    const untouched = this.first || (this.live && target === bin);
    // With no phases to go on, partials that all began at zero would add up to a click.
    const initial: f32 = this.live ? 0 : this.random.uniform();
    let turn = untouched ? initial : turns[peak] + cycles;
    turn -= floor(turn);
    for (let k = from; k < to; k++) turns[k] = turn;

    if (this.dropout > 0 && this.random.chance(this.dropout)) return;
    if (this.scatter > 0) turn += 0.5 * this.scatter * this.random.bipolar();
    const gain: f32 = this.contrast === 0 ? 1 : this.reshape(levels[peak] / this.store.strongest + TINY);
    this.store.move(from, to, i32(nearest(target - bin)), gain * cosine(turn), gain * sine(turn));
  }

  /** The gain for a partial, given its level as a share of the strongest. */
  private reshape(level: f32): f32 {
    const contrast = this.contrast;
    // Up to 24 dB more for the weakest, and 20 dB less for the strongest.
    if (contrast > 0) return lerp(1, (0.7 - 0.6 * level) / sqrt<f32>(level + 0.002), contrast);
    const step: f32 = TINY - 0.5 * contrast * contrast * contrast;
    return (nearest(level / step) * step) / level;
  }
}
