import { Block } from "../dsp/block";
import { Damper, OCTAVES_PER_DECIBEL } from "../dsp/damper";
import { Diffuser, delaySamples } from "../dsp/diffuser";
import { exp2 } from "../dsp/math";
import { samplePeriod } from "../dsp/rate";
import { TAP_COUNT, Taps } from "../dsp/taps";
import { TankHalf, TREBLE_HZ } from "./tank-half";

/** The last two are short, and fill the gaps between the echoes of the others. */
const DIFFUSER_MS: StaticArray<f32> = [4.77, 3.59, 12.73, 9.31, 1.73, 1.07];
const LEFT_MS: StaticArray<f32> = [22.6, 149.6, 60.5, 125.0];
const RIGHT_MS: StaticArray<f32> = [30.5, 141.7, 89.2, 106.3];
/** Of each side's taps, three are on its own half and three on the other; the last of three is on the second delay. */
const LEFT_TAPS_MS: StaticArray<f32> = [6.1, 71.3, 21.1, 29.3, 109.7, 53.9];
const RIGHT_TAPS_MS: StaticArray<f32> = [8.3, 61.9, 14.9, 33.7, 118.9, 67.3];
const LEFT_DRIFT_HZ: f32 = 0.67;
const RIGHT_DRIFT_HZ: f32 = 0.43;

/** The all-passes in the loop are long, and would be heard as echoes at the gain of the short ones before it. */
const LOOP_DIFFUSION: f32 = 0.85;
/** Above full scale; it keeps a wild input from ringing for minutes. */
const CEILING: f32 = 2;
/** A tail this quiet may be down to its `BIAS`, which is then removed. */
const FAINT: f32 = 1e-9;
/** Makes a room of three seconds about as loud as its input. */
const LEVEL: f32 = 0.175;

/** The figure-of-eight reverb of Dattorro's "Effect Design, Part 1" (1997), with its loop lengths. */
export class Tank {
  /** The reverberation alone. */
  readonly left: Block = new Block();
  readonly right: Block = new Block();
  private readonly input: Block = new Block();
  private readonly damper: Damper = new Damper();
  private readonly diffuser: Diffuser = new Diffuser(DIFFUSER_MS);
  private readonly leftHalf: TankHalf = new TankHalf(LEFT_MS, LEFT_DRIFT_HZ);
  private readonly rightHalf: TankHalf = new TankHalf(RIGHT_MS, RIGHT_DRIFT_HZ);
  private readonly leftTaps: Taps = newTaps(LEFT_TAPS_MS, this.leftHalf, this.rightHalf);
  private readonly rightTaps: Taps = newTaps(RIGHT_TAPS_MS, this.rightHalf, this.leftHalf);
  private readonly crossing: Block = new Block();

  reset(): void {
    this.damper.reset();
    this.diffuser.reset();
    this.leftHalf.reset();
    this.rightHalf.reset();
  }

  /**
   * The loss a second is 60 dB over the reverberation time. The treble loses more each second, and something on its
   * way in.
   */
  tune(lossPerSecondDb: f32, trebleLossPerSecondDb: f32, trebleInputLossDb: f32): void {
    // A steady sound builds up to a power in proportion to the reverberation time. Taking out most of that lets a
    // larger room be a little louder, and no more.
    const level = LEVEL * sqrt(lossPerSecondDb) * sqrt(sqrt(sqrt<f32>(2.0 / lossPerSecondDb)));
    // Every path loses in proportion to its length, after Jot, so that all modes die together.
    const octavesPerSample = -lossPerSecondDb * OCTAVES_PER_DECIBEL * samplePeriod;
    this.leftHalf.tune(octavesPerSample, trebleLossPerSecondDb);
    this.rightHalf.tune(octavesPerSample, trebleLossPerSecondDb);
    tuneTaps(this.leftTaps, octavesPerSample, level);
    tuneTaps(this.rightTaps, octavesPerSample, level);
    this.damper.tune(TREBLE_HZ * samplePeriod, trebleInputLossDb);
  }

  /** `send` is the gain of the input, and `diffusion` that of the all-passes. */
  process(left: Block, right: Block, send: Block, diffusion: f32): void {
    const input = this.input;
    input.multiply(left, send);
    input.addProduct(right, send);
    input.scaleWithin(input, 0.5, -CEILING, CEILING);
    this.damper.process(input, input, 1);
    this.diffuser.process(input, diffusion);

    this.leftTaps.sum(this.left);
    this.rightTaps.sum(this.right);
    if (abs(this.left[0]) < FAINT) {
      this.left.flush();
      this.right.flush();
    }
    // The one inversion in the loop keeps DC from building up.
    this.rightHalf.read(this.crossing, input, -1);
    this.leftHalf.read(input, input, 1);
    this.leftHalf.write(this.crossing, diffusion * LOOP_DIFFUSION);
    this.rightHalf.write(input, diffusion * LOOP_DIFFUSION);
  }
}

function newTaps(delaysMs: StaticArray<f32>, own: TankHalf, other: TankHalf): Taps {
  const taps = new Taps();
  for (let n = 0; n < TAP_COUNT; n++) {
    const half = n < 3 ? own : other;
    taps.lines[n] = n % 3 < 2 ? half.first.line : half.second.line;
    taps.delays[n] = delaySamples(delaysMs[n]);
  }
  return taps;
}

function tuneTaps(taps: Taps, octavesPerSample: f32, level: f32): void {
  for (let n = 0; n < TAP_COUNT; n++) {
    taps.gains[n] = (n & 1 ? -level : level) * exp2(octavesPerSample * f32(taps.delays[n]));
  }
}
