import { Block } from "./block";
import { DelayLine } from "./delay-line";
import { clamp, cosine, flush, greater, lesser, prewarp, sine, TWO_PI } from "./math";
import { BLOCK_SIZE, sampleRate } from "./rate";

/** A string has room for this pitch. Lower ones are played in the lowest octave that fits. */
const LOWEST_HZ: f32 = 24;
/** The largest part of the period that is spent in the all-pass. */
const STIFF_SHARE: f32 = 0.1;
/** The DC blocker's corner over the pitch: low enough to cost the fundamental almost nothing. */
const BLOCKER_RATIO: f32 = 0.01;
/** Cubic interpolation needs a sample on either side. */
const SHORTEST_DELAY: f32 = 2;

/** The arc tangent of a number that is not negative, in cycles. Good to a fifth of a cent of a string's pitch. */
function arcTangent(x: f32): f32 {
  const near: f32 = x > 1 ? 1 / x : x;
  const square = near * near;
  const angle: f32 = (near * (945 + square * (735 + 64 * square))) / (TWO_PI * (945 + square * (1050 + 225 * square)));
  return x > 1 ? 0.25 - angle : angle;
}

/**
 * The string of Karplus and Strong, with the extensions of Jaffe and Smith: a delay line closed through a low-pass, and
 * an all-pass that makes it stiff. The line is shortened by what the filters delay the fundamental, so it is in tune.
 */
export class PluckedString {
  private readonly longest: f32;
  private readonly line: DelayLine;
  private readonly stiffLine: DelayLine;
  /** In samples: where the last block left them, and where the next one takes them. */
  private delay: f32 = 0;
  private stiffDelay: f32 = 0;
  private nextDelay: f32 = 0;
  private nextStiffDelay: f32 = 0;
  private stiffGain: f32 = 0;
  private lossGain: f32 = 0;
  private blockerGain: f32 = 0;
  private firstLoss: f32 = 0;
  private secondLoss: f32 = 0;
  private offset: f32 = 0;
  private last: f32 = 0;

  constructor() {
    const longest = sampleRate / LOWEST_HZ;
    this.longest = longest;
    this.line = new DelayLine(i32(longest * 1.01));
    this.stiffLine = new DelayLine(i32(longest * STIFF_SHARE));
  }

  reset(): void {
    this.line.reset();
    this.stiffLine.reset();
    this.delay = 0;
    this.firstLoss = 0;
    this.secondLoss = 0;
    this.offset = 0;
    this.last = 0;
  }

  /** The pitch is in cycles a sample, the low-pass's cutoff a multiple of it, and stiffness from 0 to 1. */
  tune(pitch: f32, cutoffRatio: f32, stiffness: f32): void {
    let frequency = pitch;
    while (frequency * this.longest < 1) frequency *= 2;
    const period: f32 = 1 / frequency;
    const warped = prewarp(frequency);
    // With a larger gain the low-pass would ring at Nyquist.
    const loss = lesser(warped * cutoffRatio, 30);
    this.lossGain = loss / (1 + loss);
    this.blockerGain = 2 * warped * BLOCKER_RATIO;

    const stiffDelay = greater(period * STIFF_SHARE * stiffness, SHORTEST_DELAY);
    // The shortest periods have no room for the all-pass's delay.
    const stiffGain: f32 = ((0.6 * stiffness) / (0.15 + stiffness)) * clamp(0.1 * period - 1.2, 0, 1);
    const half: f32 = 0.5 * stiffDelay * frequency;
    const stiffLag: f32 =
      2 * arcTangent(((1 + stiffGain) * sine(half)) / ((1 - stiffGain) * greater(cosine(half), 1e-6)));
    const lag: f32 = stiffLag + 2 * arcTangent(warped / loss) - BLOCKER_RATIO / TWO_PI;
    this.stiffGain = stiffGain;
    this.nextStiffDelay = stiffDelay;
    this.nextDelay = greater(period * (1 - lag), SHORTEST_DELAY);
  }

  /**
   * Writes one block; `out` may be `input`. With `buzz`, from 0 to 1, a wide swing wraps the string onto a curved
   * bridge and shortens it. `jitter` lengthens it by that fraction, which is under 0.01.
   */
  process(input: Block, out: Block, buzz: f32, jitter: f32): void {
    const line = this.line;
    const stiffLine = this.stiffLine;
    const target = this.nextDelay * (1 + jitter);
    let delay = this.delay > 0 ? this.delay : target;
    let stiffDelay = this.delay > 0 ? this.stiffDelay : this.nextStiffDelay;
    const step = (target - delay) / f32(BLOCK_SIZE);
    const stiffStep = (this.nextStiffDelay - stiffDelay) / f32(BLOCK_SIZE);
    const bridge: f32 = 0.03 * buzz * target;
    const stiffGain = this.stiffGain;
    const lossGain = this.lossGain;
    const blockerGain = this.blockerGain;
    const blockerScale: f32 = 1 / (1 + 0.5 * blockerGain);
    let firstLoss = flush(this.firstLoss);
    let secondLoss = flush(this.secondLoss);
    let offset = flush(this.offset);
    let last = this.last;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      delay += step;
      stiffDelay += stiffStep;
      let length = delay;
      if (bridge > 0) length = greater(delay - bridge * clamp(abs(last) - 0.025, 0, 1), SHORTEST_DELAY);
      const delayed = stiffLine.readCubic(stiffDelay);
      const inner = line.readCubic(length) + stiffGain * delayed;
      stiffLine.write(inner);
      last = (delayed - stiffGain * inner + input[i] - offset) * blockerScale;
      offset += blockerGain * last;

      const first = (last - firstLoss) * lossGain;
      const second = (firstLoss + first - secondLoss) * lossGain;
      line.write(secondLoss + second);
      out[i] = secondLoss + second;
      firstLoss += 2 * first;
      secondLoss += 2 * second;
    }
    this.delay = target;
    this.stiffDelay = this.nextStiffDelay;
    this.firstLoss = firstLoss;
    this.secondLoss = secondLoss;
    this.offset = offset;
    this.last = last;
  }
}
