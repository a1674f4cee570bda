import { Block } from "../dsp/block";
import { Glide } from "../dsp/glide";
import { decayPerSample, greater, lerp } from "../dsp/math";
import { BLOCK_SIZE, samplePeriod } from "../dsp/rate";
import { Svf } from "../dsp/svf";

export enum Pass {
  Low,
  High,
  Band,
}

/** The time constant with which it follows a leap of frequency or Q: too short to blur a consonant. */
const FOLLOW_SECONDS: f32 = 0.002;

/** A two-pole filter whose controls may leap. Its band-pass peaks at unity, whatever the Q. */
export class SweptFilter {
  private readonly svf: Svf = new Svf();
  private readonly drive: Glide = new Glide();
  private readonly kept: f32 = decayPerSample(FOLLOW_SECONDS / f32(BLOCK_SIZE));
  private hz: f32 = 0;
  private q: f32 = 0;

  reset(): void {
    this.svf.reset();
    this.hz = 0;
  }

  process(input: Block, out: Block, pass: Pass, hz: f32, q: f32): void {
    const fresh = this.hz === 0;
    this.hz = fresh ? hz : lerp(hz, this.hz, this.kept);
    this.q = fresh ? q : lerp(q, this.q, this.kept);
    this.svf.tune(this.hz * samplePeriod, this.q);
    // Resonance is made up for at the input: at the output, a fall in Q would amplify what was still ringing.
    this.drive.to(1 / (pass === Pass.Band ? this.q : sqrt(greater(1, this.q))), fresh);
    out.multiply(input, this.drive);
    this.svf.process(out, out, f32(pass === Pass.Low), f32(pass === Pass.Band), f32(pass === Pass.High));
  }
}
