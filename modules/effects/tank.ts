import { Block } from "../dsp/block";
import { Damper } from "../dsp/damper";
import { Diffuser } from "../dsp/diffuser";
import { samplePeriod } from "../dsp/rate";
import { TankHalf, TREBLE_HZ } from "./tank-half";

/** The last two are short, and fill the gaps between the echoes of the others. */
const DIFFUSER_MS: StaticArray<f32> = [4.77, 3.59, 12.73, 9.31, 1.73, 1.07];
const LEFT_MS: StaticArray<f32> = [22.6, 149.6, 60.5, 125.0];
const RIGHT_MS: StaticArray<f32> = [30.5, 141.7, 89.2, 106.3];
const LEFT_TAPS_MS: StaticArray<f32> = [6.1, 71.3, 21.1, 33.7, 118.9, 67.3];
const RIGHT_TAPS_MS: StaticArray<f32> = [8.3, 61.9, 14.9, 29.3, 109.7, 53.9];
const LEFT_DRIFT_HZ: f32 = 0.67;
const RIGHT_DRIFT_HZ: f32 = 0.43;

/** The all-passes in the loop are long, and would be heard as echoes at the gain of the short ones before it. */
const LOOP_DIFFUSION: f32 = 0.85;
/** Above full scale; it keeps a wild input from ringing for minutes. */
const CEILING: f32 = 2;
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
  private readonly leftHalf: TankHalf = new TankHalf(LEFT_MS, LEFT_TAPS_MS, LEFT_DRIFT_HZ);
  private readonly rightHalf: TankHalf = new TankHalf(RIGHT_MS, RIGHT_TAPS_MS, RIGHT_DRIFT_HZ);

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
    this.leftHalf.tune(lossPerSecondDb, trebleLossPerSecondDb, level);
    this.rightHalf.tune(lossPerSecondDb, trebleLossPerSecondDb, level);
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

    this.left.fill(0);
    this.right.fill(0);
    this.leftHalf.read(this.left, this.right);
    this.rightHalf.read(this.right, this.left);
    // The one inversion in the loop keeps DC from building up.
    this.leftHalf.write(input, this.rightHalf, -1, diffusion * LOOP_DIFFUSION);
    this.rightHalf.write(input, this.leftHalf, 1, diffusion * LOOP_DIFFUSION);
    this.left.flush();
    this.right.flush();
  }
}
