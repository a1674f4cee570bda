import { Block } from "./block";
import { flush, prewarp } from "./math";
import { BLOCK_SIZE } from "./rate";

/** A first-order filter with a trapezoidal integrator. Its high-pass response is also the DC blocker. */
export class OnePole {
  private gain: f32 = 0;
  private state: f32 = 0;

  reset(): void {
    this.state = 0;
  }

  /** Sets the frequency, in cycles a sample. It also flushes the state, so call it every block. */
  tune(frequency: f32): void {
    const integrator = prewarp(frequency);
    this.gain = integrator / (1 + integrator);
    this.state = flush(this.state);
  }

  /** The low-pass response to one sample; the high-pass one is `x` minus it. */
  @inline tick(x: f32): f32 {
    const step = (x - this.state) * this.gain;
    const low = this.state + step;
    this.state = low + step;
    return low;
  }

  /** Filters a block into a weighted sum of the two responses. `out` may be `input`. */
  process(input: Block, out: Block, lowGain: f32, highGain: f32): void {
    const fromInput = highGain + (lowGain - highGain) * this.gain;
    const fromState = (lowGain - highGain) * (1 - this.gain);
    const charge: f32 = 2 * this.gain;
    let state = this.state;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const x = input[i];
      out[i] = fromInput * x + fromState * state;
      state += charge * (x - state);
    }
    this.state = state;
  }

  lowPass(input: Block, out: Block): void {
    this.process(input, out, 1, 0);
  }

  highPass(input: Block, out: Block): void {
    this.process(input, out, 0, 1);
  }
}
