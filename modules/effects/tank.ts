import { Block } from "../dsp/block";
import { BlockDelay } from "../dsp/block-delay";
import { Damper, OCTAVES_PER_DECIBEL } from "../dsp/damper";
import { Diffuser, delaySamples } from "../dsp/diffuser";
import { exp2, sine } from "../dsp/math";
import { BLOCK_SIZE, samplePeriod, sampleRate } from "../dsp/rate";

/** Where the loss of treble is specified. */
export const TREBLE_HZ: f32 = 5000;

const SECTIONS: i32 = 4;
const TAPS: i32 = 4;

const ALL_PASS_MS: StaticArray<f32> = [22.6, 60.5, 30.5, 89.2];
const DELAY_MS: StaticArray<f32> = [149.6, 125.0, 141.7, 106.3];
/** Two taps for the left and two for the right, from each section. */
const TAP_MS: StaticArray<f32> = [
  6.1, 71.3, 33.7, 118.9, 21.1, 93.7, 47.3, 79.1, 29.3, 109.7, 8.3, 61.9, 53.9, 86.3, 14.9, 97.3,
];
/** Chosen so that the two sides are unrelated and neither has any gain at DC. */
const TAP_SIGNS: StaticArray<f32> = [1, -1, 1, -1, -1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1, -1];

/** Each delay wanders, which keeps the modes from ringing. A pass detunes a note by four cents at the most. */
const DRIFT_HZ: StaticArray<f32> = [0.53, 0.31, 0.67, 0.41];
const DRIFT_SLOPE: f32 = 0.0023;

/** The all-passes in the loop are long, and would be heard as echoes at the gain of the short ones before it. */
const LOOP_DIFFUSION: f32 = 0.85;
/** Far above full scale; it keeps a wild input from ringing for minutes. */
const CEILING: f32 = 4;

/** A quarter of the loop: a low-pass, an all-pass and a tapped, wandering delay. */
class Section {
  /** What leaves the delay in this block. */
  readonly out: Block = new Block();
  private readonly damper: Damper = new Damper();
  private readonly allPass: BlockDelay;
  private readonly line: BlockDelay;
  private readonly allPassDelay: i32;
  private readonly tapDelays: StaticArray<i32> = new StaticArray<i32>(TAPS);
  private readonly tapGains: StaticArray<f32> = new StaticArray<f32>(TAPS);
  private readonly centre: f32;
  private readonly depth: f32;
  private readonly driftPerBlock: f32;
  private allPassKept: f32 = 0;
  private lineKept: f32 = 0;
  private phase: f32 = 0;
  private delay: f32 = 0;

  constructor(private readonly index: i32) {
    const allPassDelay = delaySamples(ALL_PASS_MS[index]);
    const centre = f32(delaySamples(DELAY_MS[index]));
    const depth: f32 = (DRIFT_SLOPE * sampleRate) / (2 * Mathf.PI * DRIFT_HZ[index]);
    this.allPass = new BlockDelay(allPassDelay);
    this.line = new BlockDelay(i32(centre + depth) + 4);
    this.allPassDelay = allPassDelay;
    this.centre = centre;
    this.depth = depth;
    this.driftPerBlock = DRIFT_HZ[index] * samplePeriod * f32(BLOCK_SIZE);
    for (let n = 0; n < TAPS; n++) this.tapDelays[n] = delaySamples(TAP_MS[index * TAPS + n]);
  }

  reset(): void {
    this.damper.reset();
    this.allPass.reset();
    this.line.reset();
    this.phase = 0;
    this.delay = this.centre;
  }

  /** Every path loses in proportion to its length, after Jot, so that all modes die together. */
  tune(lossPerSecondDb: f32, trebleLossPerSecondDb: f32, level: f32): void {
    const octavesPerSample = -lossPerSecondDb * OCTAVES_PER_DECIBEL * samplePeriod;
    this.allPassKept = exp2(octavesPerSample * f32(this.allPassDelay));
    this.lineKept = exp2(octavesPerSample * this.centre);
    const seconds = (this.centre + f32(this.allPassDelay)) * samplePeriod;
    this.damper.tune(TREBLE_HZ * samplePeriod, trebleLossPerSecondDb * seconds);
    for (let n = 0; n < TAPS; n++) {
      this.tapGains[n] = level * TAP_SIGNS[this.index * TAPS + n] * exp2(octavesPerSample * f32(this.tapDelays[n]));
    }
  }

  read(left: Block, right: Block): void {
    const phase = this.phase + this.driftPerBlock;
    this.phase = phase - floor(phase);
    const from = this.delay;
    this.delay = this.centre + this.depth * sine(phase);
    this.line.readDrifting(this.out, from, this.delay);
    this.damper.process(this.out, this.out, this.lineKept);
    const delays = this.tapDelays;
    const gains = this.tapGains;
    this.line.addTaps(left, delays[0], gains[0], delays[1], gains[1]);
    this.line.addTaps(right, delays[2], gains[2], delays[3], gains[3]);
  }

  write(signal: Block, diffusion: f32): void {
    const next = this.line.next;
    next.scaleWithin(signal, 1, -CEILING, CEILING);
    this.allPass.allPass(next, this.allPassDelay, diffusion, this.allPassKept);
    this.line.advance();
  }
}

/**
 * The figure-of-eight reverb of Dattorro's "Effect Design, Part 1" (1997), with its loop lengths. Unlike the paper's,
 * each side has its own input diffusers and feeds its own half of the loop.
 */
export class Tank {
  /** The reverberation alone. */
  readonly left: Block = new Block();
  readonly right: Block = new Block();
  private readonly diffuser: Diffuser = new Diffuser(6);
  private readonly sections: StaticArray<Section> = new StaticArray<Section>(SECTIONS);

  constructor() {
    for (let n = 0; n < SECTIONS; n++) this.sections[n] = new Section(n);
  }

  reset(): void {
    this.diffuser.reset();
    for (let n = 0; n < SECTIONS; n++) this.sections[n].reset();
  }

  /** The loss is 60 dB over the reverberation time; at `TREBLE_HZ` the second is added to it. */
  tune(lossPerSecondDb: f32, trebleLossPerSecondDb: f32): void {
    // A steady sound builds up to a power in proportion to the reverberation time. Taking out most of that lets a
    // larger room be a little louder, and no more.
    const level: f32 = 0.105 * sqrt(lossPerSecondDb) * sqrt(sqrt(sqrt<f32>(20 / lossPerSecondDb)));
    for (let n = 0; n < SECTIONS; n++) this.sections[n].tune(lossPerSecondDb, trebleLossPerSecondDb, level);
  }

  /** Uses up the two blocks that it is given. `diffusion` is the gain of the all-passes. */
  process(left: Block, right: Block, diffusion: f32): void {
    const sections = this.sections;
    this.diffuser.process(left, right, diffusion);
    this.left.fill(0);
    this.right.fill(0);
    for (let n = 0; n < SECTIONS; n++) sections[n].read(this.left, this.right);
    // The one inversion in the loop keeps DC from building up.
    left.add(sections[3].out, -1);
    right.add(sections[1].out);
    const gain = diffusion * LOOP_DIFFUSION;
    sections[0].write(left, -gain);
    sections[1].write(sections[0].out, gain);
    sections[2].write(right, -gain);
    sections[3].write(sections[2].out, gain);
  }
}
