import { About, Input, Module, Port } from "../core";
import { sine, TWO_PI } from "../dsp/math";
import { OnePole } from "../dsp/one-pole";
import { BLOCK_SIZE, samplePeriod } from "../dsp/rate";

/** How far along the sine a full-scale input reaches: just to its crest at `fold` 0, and six folds further at 1. */
const LEAST_CYCLES: f32 = 0.25;
const FOLDED_CYCLES: f32 = 3;
/** Below this, sin(x) / x is 1 as nearly as can be heard, and dividing would only add noise. */
const SHORT_STEP_CYCLES: f32 = 0.002;
const DC_BLOCKER_HZ: f32 = 8;

/** Each sample is the mean of the sine over the step that the input took, which aliases less than its last point. */
export class Wavefolder extends Module {
  private readonly input: Input = this.audioIn("in", "Sound to fold");
  private readonly fold: Input = this.cvIn("fold", "From a soft saturation to six folds a side", { initial: 0.3 });
  private readonly symmetry: Input = this.cvIn("symmetry", "Off centre, it adds even harmonics", { min: -1 });
  private readonly out: Port = this.audioOut("out", "The folded sound");

  private readonly dcBlocker: OnePole = new OnePole();
  private lastCycles: f32 = 0;

  about(): About {
    return { family: "effects", summary: "Folds a wave back on itself, so that louder is brighter.", holdsSound: true };
  }

  protected reset(): void {
    this.dcBlocker.reset();
    this.lastCycles = 0;
  }

  process(): void {
    let last = this.lastCycles;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const cycles = this.input[i] * (LEAST_CYCLES + FOLDED_CYCLES * this.fold[i]);
      const halfStep: f32 = (cycles - last) / 2;
      const shrink: f32 = abs(halfStep) < SHORT_STEP_CYCLES ? 1 : sine(halfStep) / (TWO_PI * halfStep);
      const shift: f32 = this.symmetry[i] / 8;
      this.out[i] = shrink * sine(last + halfStep + shift) - sine(shift);
      last = cycles;
    }
    this.lastCycles = last;
    this.dcBlocker.tune(DC_BLOCKER_HZ * samplePeriod);
    this.dcBlocker.highPass(this.out, this.out);
  }
}
