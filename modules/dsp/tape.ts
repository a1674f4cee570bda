import { Block } from "./block";
import { Curve } from "./curve";
import { Quad } from "./quad";
import { BLOCK_SIZE, blocksIn, sampleRate } from "./rate";

/** The most frames that a head may travel in a sample, either way. */
const FASTEST_STEP: i32 = 20;
/** The end of the ring is repeated before its start, so that whatever a head passes in a block lies in one piece. */
const LEAD: i32 = BLOCK_SIZE * (FASTEST_STEP + 1);

/** The crossfade that joins what was recorded before a freeze to what follows it. */
const SEAM_SECONDS: f32 = 0.01;
/** Kept beyond the nominal length, for heads that stray. */
const SPARE_SECONDS: f32 = 0.06;

const FRACTION_BITS: i32 = 20;
const ONE: i32 = 1 << FRACTION_BITS;

/**
 * The last seconds of a stereo signal, to be played at any speed. A position counts frames since the reset, and all
 * before 0 is silence, so that a reset has next to nothing to clear.
 */
export class Tape {
  /** In frames: the nominal length, and how far back a head can really go. */
  readonly length: f32;
  readonly room: f32;
  /** The position after the newest frame. It stands still while the tape is `frozen`. */
  end: f64 = 0;
  frozen: bool = false;

  private readonly samples: StaticArray<f32>;
  private readonly size: i32;
  private readonly rightOffset: usize;
  private readonly seamBlocks: i32 = blocksIn(SEAM_SECONDS);
  private readonly fade: Block = new Block();
  private seamLeft: i32 = 0;
  /** Past `end` by the seam while frozen. */
  private recorded: f64 = 0;
  private lapStart: f64 = 0;

  constructor(seconds: f32) {
    const size = (i32((seconds + SPARE_SECONDS + SEAM_SECONDS) * sampleRate) + 2 * LEAD) & -BLOCK_SIZE;
    this.samples = new StaticArray<f32>(2 * (LEAD + size));
    this.size = size;
    this.rightOffset = usize(LEAD + size) << 2;
    this.length = seconds * sampleRate;
    this.room = (seconds + SPARE_SECONDS) * sampleRate;
  }

  reset(): void {
    memory.fill(changetype<usize>(this.samples), 0, usize(LEAD) << 2);
    memory.fill(changetype<usize>(this.samples) + this.rightOffset, 0, usize(LEAD) << 2);
    this.end = 0;
    this.frozen = false;
    this.seamLeft = 0;
    this.recorded = 0;
    this.lapStart = 0;
  }

  /** The position of this block's first sample, once it has been recorded. */
  get now(): f64 {
    return this.end - f64(BLOCK_SIZE);
  }

  /** Call it once a block. It uses up the two that it is given. */
  record(left: Block, right: Block, freeze: bool): void {
    if (this.seamLeft === 0 && freeze !== this.frozen) {
      this.frozen = freeze;
      this.seamLeft = this.seamBlocks;
    }
    const inSeam = this.seamLeft > 0;
    const done = this.seamBlocks - this.seamLeft;
    if (inSeam) this.seamLeft--;
    if (this.frozen) {
      // It runs on a little, so that a thaw has something to fade from.
      if (inSeam) this.store(left, right, this.end + f64(done * BLOCK_SIZE));
      return;
    }
    if (inSeam) {
      const old = this.leftAt(this.end);
      this.fade.ramp(f32(done) / f32(this.seamBlocks), f32(done + 1) / f32(this.seamBlocks));
      left.blend(old, left, this.fade);
      right.blend(this.beside(old), right, this.fade);
    }
    this.store(left, right, this.end);
    this.end += f64(BLOCK_SIZE);
  }

  /** A view of `span` frames of the left side from a whole position, moved if need be to lie within the recording. */
  leftAt(position: f64, span: i32 = BLOCK_SIZE): Block {
    const ahead = position - this.recorded;
    const oldest = -(this.recorded < f64(this.size - 2 * LEAD) ? i32(this.recorded) + LEAD : this.size - LEAD);
    const held = ahead > f64(oldest) ? (ahead < f64(-span) ? i32(ahead) : -span) : oldest;
    const index = i32(this.recorded - this.lapStart) + held;
    return this.view(index < -LEAD ? index + this.size : index);
  }

  /** The right side of a view. */
  @inline beside(left: Block): Block {
    return changetype<Block>(changetype<usize>(left) + this.rightOffset);
  }

  /** Adds what a head reads as it leaves `position` at `step` frames a sample, shaped by an envelope. */
  play(left: Block, right: Block, position: f64, step: f32, envelope: Block, leftGain: f32, rightGain: f32): void {
    const travel = step * f32(BLOCK_SIZE - 1);
    const lowest = floor(step < 0 ? position + f64(travel) : position);
    if (step === 1 && lowest === position) {
      const source = this.leftAt(position);
      const beside = this.beside(source);
      for (let i = 0; i < BLOCK_SIZE; i += 4) {
        left.setQuad(i, Quad.mulAdd(source.quad(i), Quad.scale(envelope.quad(i), leftGain), left.quad(i)));
        right.setQuad(i, Quad.mulAdd(beside.quad(i), Quad.scale(envelope.quad(i), rightGain), right.quad(i)));
      }
      return;
    }
    const source = this.leftAt(lowest - 1, i32(abs(travel)) + 5);
    const beside = this.beside(source);
    const stride = i32(step * f32(ONE));
    let at = i32((position - lowest) * f64(ONE));
    let places = i32x4.add(i32x4.splat(at), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(stride)));
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const a = at >> FRACTION_BITS;
      const b = (at + stride) >> FRACTION_BITS;
      const c = (at + 2 * stride) >> FRACTION_BITS;
      const d = (at + 3 * stride) >> FRACTION_BITS;
      const fraction = Quad.scale(f32x4.convert_i32x4_s(v128.and(places, i32x4.splat(ONE - 1))), 1 / f32(ONE));
      const first = Curve.across(source.quad(a), source.quad(b), source.quad(c), source.quad(d), fraction);
      const second = Curve.across(beside.quad(a), beside.quad(b), beside.quad(c), beside.quad(d), fraction);
      const gains = envelope.quad(i);
      left.setQuad(i, Quad.mulAdd(first, Quad.scale(gains, leftGain), left.quad(i)));
      right.setQuad(i, Quad.mulAdd(second, Quad.scale(gains, rightGain), right.quad(i)));
      at += 4 * stride;
      places = i32x4.add(places, i32x4.splat(4 * stride));
    }
  }

  @inline private view(index: i32): Block {
    return changetype<Block>(changetype<usize>(this.samples) + (usize(index + LEAD) << 2));
  }

  private store(left: Block, right: Block, position: f64): void {
    if (position - this.lapStart >= f64(this.size)) this.lapStart += f64(this.size);
    const index = i32(position - this.lapStart);
    for (let at = index < 0 ? index + this.size : index; at >= -LEAD; at -= this.size) {
      this.view(at).copy(left);
      this.beside(this.view(at)).copy(right);
    }
    this.recorded = max(this.recorded, position + f64(BLOCK_SIZE));
  }
}
