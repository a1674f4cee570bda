import { Block } from "../dsp/block";
import { addThree, BlockDelay } from "../dsp/block-delay";
import { Damper, OCTAVES_PER_DECIBEL } from "../dsp/damper";
import { delaySamples } from "../dsp/diffuser";
import { exp2, sine, TWO_PI } from "../dsp/math";
import { BLOCK_SIZE, samplePeriod, sampleRate } from "../dsp/rate";

/** Where a loss of treble is specified. */
export const TREBLE_HZ: f32 = 5000;

/** The second delay wanders, which keeps the modes from ringing. A pass detunes a note by six cents at the most. */
const DRIFT_SLOPE: f32 = 0.0035;

/** Three for its own side and three for the other; of each three, the last is on the second delay. */
const TAPS: i32 = 6;
const TAP_SIGNS: StaticArray<f32> = [1, -1, 1, -1, 1, -1];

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
  /** What leaves the second delay in this block, before its loss. */
  readonly out: Block = new Block();
  private readonly between: Block = new Block();
  private readonly damper: Damper = new Damper();
  private readonly first: Leg;
  private readonly second: Leg;
  private readonly tapDelays: StaticArray<i32> = new StaticArray<i32>(TAPS);
  private readonly tapGains: StaticArray<f32> = new StaticArray<f32>(TAPS);
  private readonly depth: f32;
  private readonly driftPerBlock: f32;
  private phase: f32 = 0;
  private drift: f32 = 0;

  /** `lengthsMs` are those of the all-passes and delays, in order. */
  constructor(lengthsMs: StaticArray<f32>, tapsMs: StaticArray<f32>, driftHz: f32) {
    const depth = (DRIFT_SLOPE * sampleRate) / (TWO_PI * driftHz);
    this.first = new Leg(lengthsMs[0], lengthsMs[1], 0);
    this.second = new Leg(lengthsMs[2], lengthsMs[3], i32(depth) + 4);
    this.depth = depth;
    this.driftPerBlock = driftHz * samplePeriod * f32(BLOCK_SIZE);
    for (let n = 0; n < TAPS; n++) this.tapDelays[n] = delaySamples(tapsMs[n]);
  }

  reset(): void {
    this.damper.reset();
    this.first.reset();
    this.second.reset();
    this.phase = 0;
    this.drift = 0;
  }

  /** Every path loses in proportion to its length, after Jot, so that all modes die together. */
  tune(lossPerSecondDb: f32, trebleLossPerSecondDb: f32, level: f32): void {
    const octavesPerSample = -lossPerSecondDb * OCTAVES_PER_DECIBEL * samplePeriod;
    this.first.tune(octavesPerSample);
    this.second.tune(octavesPerSample);
    const seconds = f32(this.first.length + this.second.length) * samplePeriod;
    this.damper.tune(TREBLE_HZ * samplePeriod, trebleLossPerSecondDb * seconds);
    for (let n = 0; n < TAPS; n++) {
      this.tapGains[n] = level * TAP_SIGNS[n] * exp2(octavesPerSample * f32(this.tapDelays[n]));
    }
  }

  /** Adds its taps to the two sides. Both halves are read before either is written. */
  read(own: Block, other: Block): void {
    const first = this.first.line;
    const second = this.second.line;
    const delays = this.tapDelays;
    const gains = this.tapGains;
    for (let n = 0; n < TAPS; n += 3) {
      const early = first.at(delays[n]);
      const middle = first.at(delays[n + 1]);
      addThree(n ? other : own, early, gains[n], middle, gains[n + 1], second.at(delays[n + 2]), gains[n + 2]);
    }
    const phase = this.phase + this.driftPerBlock;
    const centre = f32(this.second.delay);
    const from = centre + this.drift;
    this.phase = phase - floor(phase);
    this.drift = this.depth * sine(phase);
    second.readDrifting(this.out, from, centre + this.drift);
  }

  /** Takes in the input, and what the other half puts out, multiplied by `sign`. */
  write(input: Block, other: TankHalf, sign: f32, diffusion: f32): void {
    const between = this.between;
    this.damper.process(this.first.line.at(this.first.delay), between, this.first.kept);
    this.second.write(between, diffusion);
    other.out.scale(other.out, sign * other.second.kept);
    other.out.add(input);
    this.first.write(other.out, -diffusion);
  }
}
