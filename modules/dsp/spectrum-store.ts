import { Bin, StereoFft } from "./fft";
import { greater, TINY } from "./math";
import { Quad } from "./quad";

/** Two remembered magnitude spectra of a stereo signal, and the means to make a new spectrum from a blend of them. */
export class SpectrumStore {
  /** The blend's magnitude in each bin, both sides added, and the greatest of them. */
  readonly levels: StaticArray<f32>;
  strongest: f32 = 0;
  /** For each bin: the left of the first and second spectra, and then the right of both. */
  private readonly stored: StaticArray<v128>;
  private readonly blend: StaticArray<v128>;

  constructor(private readonly fft: StereoFft) {
    this.levels = new StaticArray<f32>(fft.binCount);
    this.stored = new StaticArray<v128>(fft.binCount);
    this.blend = new StaticArray<v128>(fft.binCount);
  }

  /**
   * Moves each stored spectrum towards the transform's bins by its share, and then reads the two at `position`. The
   * blend has the bins' phases if `live`, and otherwise none. The bins are left empty, for `move` to fill.
   */
  update(from: i32, to: i32, firstShare: f32, secondShare: f32, position: f32, live: bool): void {
    const bins = this.fft.bins;
    const stored = this.stored;
    const blend = this.blend;
    const levels = this.levels;
    const shares = f32x4(firstShare, secondShare, firstShare, secondShare);
    const kept = f32x4.sub(f32x4.splat(1), shares);
    const weights = f32x4(1 - position, position, 1 - position, position);
    let strongest = from === 0 ? TINY : this.strongest;
    for (let k = from; k < to; k++) {
      const bin = bins[k];
      const squares = f32x4.mul(bin, bin);
      const heard = f32x4.sqrt(f32x4.add(squares, Bin.swapParts(squares)));
      // A share of 1 must forget even a NaN, as nothing else clears the store.
      const past = v128.and(f32x4.mul(stored[k], kept), f32x4.gt(kept, f32x4.splat(0)));
      const remembered = Quad.flush(Quad.mulAdd(heard, shares, past));
      const weighted = f32x4.mul(remembered, weights);
      const magnitudes = f32x4.add(weighted, Bin.swapParts(weighted));
      const phases = live ? f32x4.div(bin, f32x4.add(heard, f32x4.splat(TINY))) : f32x4(1, 0, 1, 0);
      const level = f32x4.extract_lane(magnitudes, 0) + f32x4.extract_lane(magnitudes, 2);
      stored[k] = remembered;
      blend[k] = f32x4.mul(magnitudes, phases);
      bins[k] = f32x4.splat(0);
      levels[k] = level;
      strongest = greater(strongest, level);
    }
    this.strongest = strongest;
  }

  /** Adds a run of the blend to the transform's bins, `shift` higher and multiplied by cos + i sin. */
  move(from: i32, to: i32, shift: i32, cos: f32, sin: f32): void {
    const bins = this.fft.bins;
    const blend = this.blend;
    const end = min(to, this.fft.binCount - shift);
    for (let k = max(from, 1 - shift); k < end; k++) {
      bins[k + shift] = f32x4.add(bins[k + shift], Bin.turn(blend[k], cos, sin));
    }
  }
}
