import { Block } from "./block";
import { Quad } from "./quad";
import { WHOLE_BLOCK } from "./rate";

/**
 * The low-pass response of a state-variable filter whose tuning holds still. Such a filter is linear and does not
 * change, so four outputs, and the states after them, are fixed weighted sums of four inputs and the states before.
 */
export class HeldSvf {
  /** The band and low states after the last block, and the greatest that the band state was seen to reach. */
  band: f32 = 0;
  low: f32 = 0;
  bandPeak: f32 = 0;

  // Quad n is what input n adds, and quads 4 and 5 what the band and low states do.
  private readonly toOutputs: Block = new Block();
  /** To the band state after the second and the fourth sample, and to the low state after the fourth. */
  private readonly toStates: Block = new Block();

  /** Finds the weights by sending each input and state alone through four steps of the filter. */
  tune(bandStep: f32, bandKept: f32, lowStep: f32): void {
    for (let cause = 0; cause < 6; cause++) {
      let band = f32(cause === 4);
      let low = f32(cause === 5);
      for (let i = 0; i < 4; i++) {
        const error = f32(cause === i) - low;
        const rise = lowStep * error + bandStep * band;
        this.toOutputs[4 * cause + i] = low + 0.5 * rise;
        band = bandStep * error + bandKept * band;
        low += rise;
        if (i === 1) this.toStates[4 * cause + 2] = band;
      }
      this.toStates[4 * cause] = band;
      this.toStates[4 * cause + 1] = low;
    }
  }

  lowPass(input: Block, out: Block, band: f32, low: f32): void {
    const outputs = this.toOutputs;
    const states = this.toStates;
    let state = f32x4(band, low, 0, 0);
    let most = f32x4.splat(0);
    for (let i = 0; i < WHOLE_BLOCK; i += 4) {
      const a = f32x4.splat(input[i]);
      const b = f32x4.splat(input[i + 1]);
      const c = f32x4.splat(input[i + 2]);
      const d = f32x4.splat(input[i + 3]);
      const bands = f32x4.shuffle(state, state, 0, 0, 0, 0);
      const lows = f32x4.shuffle(state, state, 1, 1, 1, 1);
      out.setQuad(i, HeldSvf.weigh(outputs, a, b, c, d, bands, lows));
      state = HeldSvf.weigh(states, a, b, c, d, bands, lows);
      most = f32x4.pmax(most, f32x4.abs(state));
    }
    this.band = f32x4.extract_lane(state, 0);
    this.low = f32x4.extract_lane(state, 1);
    this.bandPeak = f32x4.extract_lane(f32x4.pmax(most, f32x4.shuffle(most, most, 2, 2, 2, 2)), 0);
  }

  /** The states come last, as they are all that a quad has to wait for. */
  @inline private static weigh(by: Block, a: v128, b: v128, c: v128, d: v128, bands: v128, lows: v128): v128 {
    const early = Quad.mulAdd(a, by.quad(0), f32x4.mul(b, by.quad(4)));
    const late = Quad.mulAdd(c, by.quad(8), f32x4.mul(d, by.quad(12)));
    return Quad.mulAdd(lows, by.quad(20), Quad.mulAdd(bands, by.quad(16), f32x4.add(early, late)));
  }
}
