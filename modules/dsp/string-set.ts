import { Block } from "./block";
import { Curve } from "./curve";
import { greater, lesser, prewarp, TWO_PI } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE, sampleRate } from "./rate";

/** One string in each SIMD lane. */
export const STRINGS: i32 = 4;
/** There is room for this pitch. Lower ones are played in the lowest octave that fits. */
const LOWEST_HZ: f32 = 24;
/** The DC blocker's corner over the pitch: low enough to cost the fundamental almost nothing. */
const BLOCKER_RATIO: f32 = 0.01;
/** Cubic interpolation needs a sample on either side. */
const SHORTEST_DELAY: f32 = 2;
/** The start of the ring is repeated after its end, so that the four taps of a read lie together. */
const REPEATED: i32 = 3;
/** A sample of every string. */
const FRAME_BYTES: usize = 16;

/** The arc tangent of a number that is not negative, in cycles. Good to a tenth of a cent of a string's pitch. */
function arcTangent(x: f32): f32 {
  const near: f32 = x > 1 ? 1 / x : x;
  const square = near * near;
  const angle: f32 = (near * (945 + square * (735 + 64 * square))) / (TWO_PI * (945 + square * (1050 + 225 * square)));
  return x > 1 ? 0.25 - angle : angle;
}

/**
 * Four strings after Karplus and Strong, with the extensions of Jaffe and Smith: each is a delay line closed through a
 * low-pass, and an all-pass that makes it stiff. The line is shortened by what the filters delay the fundamental, so it
 * is in tune. Each `Block` here holds one value a string.
 */
export class StringSet {
  /** How loud each string is to be at the end of the next block. */
  readonly gains: Block = new Block();
  private readonly size: i32;
  private readonly ring: StaticArray<f32>;
  private head: i32 = 0;
  /** Where the last block left the gains, and the delays in samples. */
  private readonly lastGains: Block = new Block();
  private readonly lastDelays: Block = new Block();
  private readonly delays: Block = new Block();
  private readonly stiffGains: Block = new Block();
  private readonly lossGains: Block = new Block();
  private readonly blockerGains: Block = new Block();
  /** Five quads: the all-pass, the blocker, the two poles of the low-pass, and the last output. */
  private readonly states: Block = new Block();

  constructor() {
    const size = 1 << (32 - clz(i32((1.01 * sampleRate) / LOWEST_HZ) + REPEATED));
    this.size = size;
    this.ring = new StaticArray<f32>(STRINGS * (size + REPEATED));
  }

  /** Silences a string. Tune it before the next block. */
  clear(string: i32): void {
    const ring = this.ring;
    for (let i = string, end = ring.length; i < end; i += STRINGS) ring[i] = 0;
    for (let i = string; i < BLOCK_SIZE; i += STRINGS) this.states[i] = 0;
    this.lastDelays[string] = 0;
    this.lastGains[string] = 1;
    this.gains[string] = 1;
  }

  /** The pitch is in cycles a sample, the low-pass's cutoff a multiple of it, and stiffness from 0 to 1. */
  tune(string: i32, pitch: f32, cutoffRatio: f32, stiffness: f32): void {
    let frequency = pitch;
    while (frequency * sampleRate < LOWEST_HZ) frequency *= 2;
    const warped = prewarp(frequency);
    // With a larger gain the low-pass would ring at Nyquist.
    const loss = lesser(warped * cutoffRatio, 30);
    // The all-pass hurries the partials above its corner, which comes down as far as the fundamental. At a gain of 1
    // it is a plain delay.
    const stiff = lesser(warped / greater(stiffness * (0.6 + 0.4 * stiffness), 1e-6), 1);
    const lag: f32 = 2 * (arcTangent(warped / stiff) + arcTangent(warped / loss)) - BLOCKER_RATIO / TWO_PI;
    this.lossGains[string] = loss / (1 + loss);
    this.stiffGains[string] = stiff / (1 + stiff);
    this.blockerGains[string] = 2 * warped * BLOCKER_RATIO;
    this.delays[string] = greater((1 - lag) / frequency, SHORTEST_DELAY);
    if (this.lastDelays[string] === 0) this.lastDelays[string] = this.delays[string];
  }

  /**
   * Feeds `input` to one string, and writes the sum of all; `out` may be `input`. With `buzz`, from 0 to 1, a wide
   * swing wraps a string onto a curved bridge and shortens it. `jitter` lengthens them by that fraction, up to 0.01.
   */
  process(input: Block, plucked: i32, out: Block, buzz: f32, jitter: f32): void {
    const ring = changetype<usize>(this.ring);
    const size = this.size;
    const states = this.states;
    const one = f32x4.splat(1);
    const fed = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(plucked));
    const target = Quad.scale(this.delays.quad(0), 1 + jitter);
    const bridge = Quad.scale(target, 0.03 * buzz);
    const stiffGain = this.stiffGains.quad(0);
    const lossGain = this.lossGains.quad(0);
    const blockerGain = this.blockerGains.quad(0);
    const blockerScale = f32x4.div(one, Quad.mulAdd(blockerGain, f32x4.splat(0.5), one));
    let delay = this.lastDelays.quad(0);
    let gain = this.lastGains.quad(0);
    const delayStep = Quad.scale(f32x4.sub(target, delay), 1 / f32(BLOCK_SIZE));
    const gainStep = Quad.scale(f32x4.sub(this.gains.quad(0), gain), 1 / f32(BLOCK_SIZE));
    let stiffState = states.quad(0);
    let offset = states.quad(4);
    let firstLoss = states.quad(8);
    let secondLoss = states.quad(12);
    let swing = states.quad(16);
    let head = this.head;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      delay = f32x4.add(delay, delayStep);
      gain = f32x4.add(gain, gainStep);
      let length = delay;
      if (buzz > 0) {
        const contact = Quad.clamp(f32x4.sub(f32x4.abs(swing), f32x4.splat(0.025)), f32x4.splat(0), one);
        length = f32x4.sub(delay, f32x4.mul(bridge, contact));
      }
      const arriving = this.read(head, f32x4.pmax(length, f32x4.splat(SHORTEST_DELAY)));

      const slow = f32x4.mul(f32x4.sub(arriving, stiffState), stiffGain);
      const low = f32x4.add(stiffState, slow);
      stiffState = f32x4.add(low, slow);
      const dispersed = f32x4.sub(f32x4.add(low, low), arriving);
      const driven = f32x4.add(dispersed, v128.and(f32x4.splat(input[i]), fed));
      const centred = f32x4.mul(f32x4.sub(driven, offset), blockerScale);
      offset = Quad.mulAdd(centred, blockerGain, offset);

      const first = f32x4.mul(f32x4.sub(centred, firstLoss), lossGain);
      const dulled = f32x4.add(firstLoss, first);
      const second = f32x4.mul(f32x4.sub(dulled, secondLoss), lossGain);
      swing = f32x4.add(secondLoss, second);
      firstLoss = f32x4.add(dulled, first);
      secondLoss = f32x4.add(swing, second);

      const kept = Quad.flush(swing);
      v128.store(ring + usize(head) * FRAME_BYTES, kept);
      if (head < REPEATED) v128.store(ring + usize(head + size) * FRAME_BYTES, kept);
      head = (head + 1) & (size - 1);
      out[i] = Quad.sum(f32x4.mul(kept, gain));
    }
    this.head = head;
    this.lastDelays.setQuad(0, target);
    this.lastGains.setQuad(0, this.gains.quad(0));
    states.setQuad(0, stiffState);
    states.setQuad(4, offset);
    states.setQuad(8, firstLoss);
    states.setQuad(12, secondLoss);
    states.setQuad(16, swing);
    states.flush();
  }

  /** What each string was given its own number of samples before `head`. */
  @inline private read(head: i32, delays: v128): v128 {
    const ring = changetype<usize>(this.ring);
    // Adding 2^23 leaves a whole number in the low bits. The oldest of the four taps is one further back.
    const whole = f32x4.ceil(delays);
    const oldest = i32x4.sub(i32x4.splat(head - 1), f32x4.add(whole, f32x4.splat(8388608)));
    const offsets = i32x4.shl(v128.and(oldest, i32x4.splat(this.size - 1)), 4);
    const w = ring + usize(i32x4.extract_lane(offsets, 0));
    const x = ring + usize(i32x4.extract_lane(offsets, 1));
    const y = ring + usize(i32x4.extract_lane(offsets, 2));
    const z = ring + usize(i32x4.extract_lane(offsets, 3));
    const a = f32x4(load<f32>(w), load<f32>(x, 4), load<f32>(y, 8), load<f32>(z, 12));
    const b = f32x4(load<f32>(w, 16), load<f32>(x, 20), load<f32>(y, 24), load<f32>(z, 28));
    const c = f32x4(load<f32>(w, 32), load<f32>(x, 36), load<f32>(y, 40), load<f32>(z, 44));
    const d = f32x4(load<f32>(w, 48), load<f32>(x, 52), load<f32>(y, 56), load<f32>(z, 60));
    return Curve.through(a, b, c, d, f32x4.sub(whole, delays));
  }
}
