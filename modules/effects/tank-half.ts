import { Block } from "../dsp/block";
import { BlockDelay } from "../dsp/block-delay";
import { Damper } from "../dsp/damper";
import { delaySamples } from "../dsp/diffuser";
import { exp2, sine, TWO_PI } from "../dsp/math";
import { BLOCK_SIZE, samplePeriod, sampleRate } from "../dsp/rate";

/** Where a loss of treble is specified. */
export const TREBLE_HZ: f32 = 5000;

/** The second delay wanders, which keeps the modes from ringing. A pass detunes a note by six cents at the most. */
const DRIFT_SLOPE: f32 = 0.0035;

/** An all-pass and then a delay. */
class Leg {
  readonly line: BlockDelay;
  readonly delay: i32;
  private readonly allPass: BlockDelay;
  private readonly allPassDelay: i32;
  /** What is left of a sound after the delay, and after one turn of the all-pass. */
  kept: f32 = 0;
  private allPassKept: f32 = 0;

  constructor(allPassMs: f32, delayMs: f32, spare: i32) {
    this.allPass = new BlockDelay(delaySamples(allPassMs));
    this.line = new BlockDelay(delaySamples(delayMs) + spare);
    this.allPassDelay = delaySamples(allPassMs);
    this.delay = delaySamples(delayMs);
  }

  get length(): i32 {
    return this.allPassDelay + this.delay;
  }

  reset(): void {
    this.allPass.reset();
    this.line.reset();
  }

  tune(octavesPerSample: f32): void {
    this.allPassKept = exp2(octavesPerSample * f32(this.allPassDelay));
    this.kept = exp2(octavesPerSample * f32(this.delay));
  }

  write(signal: Block, diffusion: f32): void {
    this.allPass.allPass(signal, this.line.next, this.allPassDelay, diffusion, this.allPassKept);
    this.line.advance();
  }
}

/** Half of the reverb's loop: an all-pass, a delay, a low-pass, another all-pass and a wandering delay. */
export class TankHalf {
  private readonly between: Block = new Block();
  private readonly damper: Damper = new Damper();
  readonly first: Leg;
  readonly second: Leg;
  private readonly depth: f32;
  private readonly driftPerBlock: f32;
  private phase: f32 = 0;
  private drift: f32 = 0;

  /** `lengthsMs` are those of the all-passes and delays, in order. */
  constructor(lengthsMs: StaticArray<f32>, driftHz: f32) {
    const depth = (DRIFT_SLOPE * sampleRate) / (TWO_PI * driftHz);
    this.first = new Leg(lengthsMs[0], lengthsMs[1], 0);
    this.second = new Leg(lengthsMs[2], lengthsMs[3], i32(depth) + 4);
    this.depth = depth;
    this.driftPerBlock = driftHz * samplePeriod * f32(BLOCK_SIZE);
  }

  reset(): void {
    this.damper.reset();
    this.first.reset();
    this.second.reset();
    this.phase = 0;
    this.drift = 0;
  }

  tune(octavesPerSample: f32, trebleLossPerSecondDb: f32): void {
    this.first.tune(octavesPerSample);
    this.second.tune(octavesPerSample);
    const seconds = f32(this.first.length + this.second.length) * samplePeriod;
    this.damper.tune(TREBLE_HZ * samplePeriod, trebleLossPerSecondDb * seconds);
  }

  /** Makes what the other half is to take in: the input, plus what leaves this one, multiplied by `sign`. */
  read(out: Block, input: Block, sign: f32): void {
    const phase = this.phase + this.driftPerBlock;
    const centre = f32(this.second.delay);
    const from = centre + this.drift;
    this.phase = phase - floor(phase);
    this.drift = this.depth * sine(phase);
    this.second.line.addDrifting(out, input, sign * this.second.kept, from, centre + this.drift);
  }

  /** Both halves are read before either is written. */
  write(signal: Block, diffusion: f32): void {
    this.damper.process(this.first.line.at(this.first.delay), this.between, this.first.kept);
    this.second.write(this.between, diffusion);
    this.first.write(signal, -diffusion);
  }
}
