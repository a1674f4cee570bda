import { Block } from "./block";
import { Quad } from "./quad";
import { WHOLE_BLOCK } from "./rate";

/** Causes 0 to 3 are the four inputs of a quad, and these are the states before it. */
const BAND: i32 = 4;
const LOW: i32 = 5;

/**
 * The low-pass response of a state-variable filter whose tuning holds still. Such a filter is linear and does not
 * change, so four outputs, and the states after them, are fixed weighted sums of four inputs and the states before.
 */
export class HeldSvf {
  /** The states after the last block. */
  band: f32 = 0;
  low: f32 = 0;
  /** The greatest step that the output took from an even sample to the next. */
  steepest: f32 = 0;

  /** Lane n of quad k weighs input n xor k. Quad 4 weighs (band, band, low, low), and quad 5 the reverse. */
  private readonly toOutputs: Block = new Block();
  /** Quads 0, 1 and 4 likewise. The even lanes add up to the next band state, and the odd ones to the next low. */
  private readonly toStates: Block = new Block();

  /** Finds the weights by sending each cause alone through four steps of the filter. */
  tune(bandStep: f32, bandKept: f32, lowStep: f32): void {
    for (let cause = 0; cause <= LOW; cause++) {
      let band = f32(cause === BAND);
      let low = f32(cause === LOW);
      for (let lane = 0; lane < 4; lane++) {
        const error = f32(cause === lane) - low;
        const rise = lowStep * error + bandStep * band;
        this.toOutputs[placeOf(cause, lane)] = low + 0.5 * rise;
        band = bandStep * error + bandKept * band;
        low += rise;
      }
      for (let lane = 0; lane < 4; lane++) this.toStates[placeOf(cause, lane)] = lane & 1 ? low : band;
    }
  }

  lowPass(input: Block, out: Block, band: f32, low: f32): void {
    const outFromOwn = this.toOutputs.quad(0);
    const outFromPartner = this.toOutputs.quad(4);
    const outFromAcross = this.toOutputs.quad(8);
    const outFromMirror = this.toOutputs.quad(12);
    const outFromState = this.toOutputs.quad(16);
    const outFromReverse = this.toOutputs.quad(20);
    const stateFromOwn = this.toStates.quad(0);
    const stateFromPartner = this.toStates.quad(4);
    const stateFromState = this.toStates.quad(16);
    let state = f32x4(band, band, low, low);
    let most = f32x4.splat(0);
    for (let i = 0; i < WHOLE_BLOCK; i += 4) {
      const own = input.quad(i);
      const partner = f32x4.shuffle(own, own, 1, 0, 3, 2);
      let y = Quad.mulAdd(own, outFromOwn, f32x4.mul(partner, outFromPartner));
      y = Quad.mulAdd(f32x4.shuffle(own, own, 2, 3, 0, 1), outFromAcross, y);
      y = Quad.mulAdd(f32x4.shuffle(own, own, 3, 2, 1, 0), outFromMirror, y);
      y = Quad.mulAdd(state, outFromState, y);
      y = Quad.mulAdd(f32x4.shuffle(state, state, 3, 2, 1, 0), outFromReverse, y);
      out.setQuad(i, y);
      most = f32x4.pmax(most, f32x4.sub(y, f32x4.shuffle(y, y, 1, 0, 3, 2)));

      // The state comes last, as it is all that a quad has to wait for.
      const added = Quad.mulAdd(own, stateFromOwn, f32x4.mul(partner, stateFromPartner));
      const halves = Quad.mulAdd(state, stateFromState, added);
      state = f32x4.add(f32x4.shuffle(halves, halves, 0, 0, 1, 1), f32x4.shuffle(halves, halves, 2, 2, 3, 3));
    }
    this.band = f32x4.extract_lane(state, 0);
    this.low = f32x4.extract_lane(state, 2);
    this.steepest = Quad.greatest(most);
  }
}

/** Where a block of weights keeps what a cause gives to a lane. */
function placeOf(cause: i32, lane: i32): i32 {
  return 4 * (cause ^ (cause < BAND ? lane : lane >> 1)) + lane;
}
