import { Block } from "./block";
import { flush, prewarp } from "./math";
import { BLOCK_SIZE } from "./rate";

/**
 * A two-pole state-variable filter with trapezoidal integrators, after Zavalishin's "The Art of VA Filter Design".
 * It stays stable however it is retuned. The band-pass output peaks at a gain of Q.
 */
export class Svf {
  /** The outputs of the last `tick`. */
  low: f32 = 0;
  band: f32 = 0;
  high: f32 = 0;

  private gain: f32 = 0;
  private feedback: f32 = 1;
  private scale: f32 = 1;
  private bandState: f32 = 0;
  private lowState: f32 = 0;

  reset(): void {
    this.bandState = 0;
    this.lowState = 0;
  }

  /** Sets the frequency, in cycles a sample. It also flushes the state, so call it every block. */
  tune(frequency: f32, q: f32): void {
    this.gain = prewarp(frequency);
    this.feedback = 1 / q + this.gain;
    this.scale = 1 / (1 + this.gain * this.feedback);
    this.bandState = flush(this.bandState);
    this.lowState = flush(this.lowState);
  }

  /** One sample, for use inside a loop with feedback. */
  @inline tick(x: f32): void {
    this.high = (x - this.feedback * this.bandState - this.lowState) * this.scale;
    this.band = this.gain * this.high + this.bandState;
    this.low = this.gain * this.band + this.lowState;
    this.bandState = this.gain * this.high + this.band;
    this.lowState = this.gain * this.band + this.low;
  }

  /** Filters a block into a weighted sum of the three responses. `out` may be `input`. */
  process(input: Block, out: Block, lowGain: f32, bandGain: f32, highGain: f32): void {
    // The same equations as `tick`, multiplied out so that a sample waits on the last for three operations only.
    const highFromBand = -this.feedback * this.scale;
    const bandFromInput = this.gain * this.scale;
    const bandFromBand: f32 = 1 + this.gain * highFromBand;
    const lowFromInput = this.gain * bandFromInput;
    const lowFromBand = this.gain * bandFromBand;
    const outFromInput = highGain * this.scale + bandGain * bandFromInput + lowGain * lowFromInput;
    const outFromBand = highGain * highFromBand + bandGain * bandFromBand + lowGain * lowFromBand;
    const bandStep: f32 = 2 * bandFromInput;
    const bandKept: f32 = 2 * bandFromBand - 1;
    const lowStep: f32 = 2 * lowFromInput;
    const lowCharge: f32 = 2 * lowFromBand;
    let band = this.bandState;
    let low = this.lowState;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const error = input[i] - low;
      out[i] = outFromInput * error + outFromBand * band + lowGain * low;
      low = lowStep * error + (lowCharge * band + low);
      band = bandStep * error + bandKept * band;
    }
    this.bandState = band;
    this.lowState = low;
  }

  lowPass(input: Block, out: Block): void {
    this.process(input, out, 1, 0, 0);
  }

  bandPass(input: Block, out: Block): void {
    this.process(input, out, 0, 1, 0);
  }

  highPass(input: Block, out: Block): void {
    this.process(input, out, 0, 0, 1);
  }
}
