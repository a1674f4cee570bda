import { Block } from "./block";
import { decayPerSample } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";
import { padded, ROW_STEP, Row } from "./row";

/** In cycles a sample: a harmonic fades out between these. At 48 kHz they are 22.6 and 23.8 kHz. */
const FADE_FROM: f32 = 0.47;
const FADE_TO: f32 = 0.495;
/** The time constant of a change of level. */
const SMOOTHING_SECONDS: f32 = 0.004;
/** A level this near to its goal (-120 dB) has arrived. */
const ARRIVED: f32 = 1e-6;
/** Phases are 32-bit integers, which wrap by themselves and keep undetuned harmonics locked for ever. */
const CYCLE: f32 = 4294967296;

/** Four running sums for each sample of a block. */
const SUMS = memory.data(BLOCK_SIZE * 16, 16);

/**
 * Sine oscillators on the harmonics of one fundamental. Each starts every block from its exact phase, and runs through
 * it by the recurrence sin(x + w) - sin(x) = sin(x) - sin(x - w) - 4 sin²(w / 2) sin(x), which keeps its precision at
 * the lowest frequencies.
 */
export class SineBank {
  private readonly phases: Row;
  private readonly starts: Row;
  private readonly steps: Row;
  /** 2 sin(w / 2) */
  private readonly chords: Row;
  private readonly levels: Row;
  private readonly goals: Row;
  private readonly kept: f32 = decayPerSample(SMOOTHING_SECONDS / f32(BLOCK_SIZE));

  private phase: u32 = 0;
  private step: u32 = 0;
  /** How many harmonics have a goal, and how many may be sounding: more, while some fade out. */
  private wanted: i32 = 0;
  private sounding: i32 = 0;
  private fresh: bool = true;

  constructor(size: i32) {
    this.phases = new Row(size);
    this.starts = new Row(size);
    this.steps = new Row(size);
    this.chords = new Row(size);
    this.levels = new Row(size);
    this.goals = new Row(size);
  }

  reset(): void {
    this.levels.fill(0, this.sounding);
    this.goals.fill(0, this.sounding);
    this.phase = 0;
    this.wanted = 0;
    this.sounding = 0;
    this.fresh = true;
  }

  /** Sets what to play, on a fundamental in cycles a sample. Returns the sum of the levels that will be heard. */
  tune(frequency: f32, levels: Row, detunes: Row, starts: Row, count: i32, antiAlias: bool): f32 {
    this.goals.fill(0, this.wanted);
    this.wanted = padded(count);
    this.sounding = max(this.sounding, this.wanted);
    this.step = u32(i64(frequency * CYCLE));
    const ceiling = f32x4.splat(antiAlias ? FADE_TO : f32.MAX_VALUE);
    let numbers = i32x4(1, 2, 3, 4);
    for (let i = 0; i < count; i += 4) {
      const exact = Quad.scale(f32x4.convert_i32x4_s(numbers), frequency);
      const off = f32x4.mul(exact, detunes.quad(i));
      const headroom = f32x4.sub(ceiling, f32x4.add(exact, off));
      const fade = Quad.clamp(Quad.scale(headroom, 1 / (FADE_TO - FADE_FROM)), f32x4.splat(0), f32x4.splat(1));
      this.goals.setQuad(i, f32x4.mul(levels.quad(i), fade));

      // One that a leap of pitch would take past Nyquist dies away where it was.
      const leapt = f32x4.le(headroom, f32x4.splat(0));
      const moved = i32x4.add(
        i32x4.mul(numbers, i32x4.splat(this.step)),
        i32x4.trunc_sat_f32x4_s(Quad.scale(off, CYCLE)),
      );
      const step = v128.bitselect(this.steps.quad(i), moved, leapt);
      this.steps.setQuad(i, step);
      this.chords.setQuad(i, Quad.scale(Quad.sine(Quad.scale(f32x4.convert_i32x4_s(step), 0.5 / CYCLE)), 2));
      this.starts.setQuad(i, i32x4.shl(i32x4.trunc_sat_f32x4_s(Quad.scale(starts.quad(i), CYCLE / 256)), 8));
      numbers = i32x4.add(numbers, i32x4.splat(4));
    }
    return this.goals.sum(count);
  }

  render(out: Block, gain: f32): void {
    if (this.fresh) this.begin(gain);
    for (let n = 0; n < BLOCK_SIZE; n++) v128.store(SUMS + (usize(n) << 4), f32x4.splat(0));
    let sounding = this.wanted;
    for (let i = 0, end = this.sounding; i < end; i += ROW_STEP) {
      if (this.addEight(i, gain)) sounding = max(sounding, i + ROW_STEP);
    }
    this.sounding = sounding;
    this.phase += this.step * BLOCK_SIZE;
    for (let n = 0; n < BLOCK_SIZE; n++) out[n] = Quad.sum(v128.load(SUMS + (usize(n) << 4)));
  }

  /** The first block is at full level, like any other oscillator's. */
  private begin(gain: f32): void {
    this.fresh = false;
    this.levels.scale(this.goals, this.wanted, gain);
    for (let i = 0; i < this.wanted; i += 4) this.phases.setQuad(i, this.starts.quad(i));
  }

  /** Two quads at once, so that one's arithmetic fills the time for which the other waits. False if they are silent. */
  private addEight(i: i32, gain: f32): bool {
    let levelA = this.levels.quad(i);
    let levelB = this.levels.quad(i + 4);
    if (!v128.any_true(v128.or(v128.or(levelA, levelB), v128.or(this.goals.quad(i), this.goals.quad(i + 4))))) {
      return false;
    }
    const phaseA = this.advancePhases(i);
    const phaseB = this.advancePhases(i + 4);
    const slopeA = this.advanceLevels(i, gain);
    const slopeB = this.advanceLevels(i + 4, gain);
    let sineA = Quad.sine(phaseA);
    let sineB = Quad.sine(phaseB);
    let riseA = this.lastRise(i, phaseA);
    let riseB = this.lastRise(i + 4, phaseB);
    const pullA = f32x4.mul(this.chords.quad(i), this.chords.quad(i));
    const pullB = f32x4.mul(this.chords.quad(i + 4), this.chords.quad(i + 4));
    for (let at = SUMS; at < SUMS + usize(BLOCK_SIZE * 16); at += 16) {
      v128.store(at, f32x4.add(v128.load(at), Quad.mulAdd(sineA, levelA, f32x4.mul(sineB, levelB))));
      levelA = f32x4.add(levelA, slopeA);
      levelB = f32x4.add(levelB, slopeB);
      const bendA = f32x4.mul(sineA, pullA);
      const bendB = f32x4.mul(sineB, pullB);
      sineA = f32x4.sub(f32x4.add(sineA, riseA), bendA);
      sineB = f32x4.sub(f32x4.add(sineB, riseB), bendB);
      riseA = f32x4.sub(riseA, bendA);
      riseB = f32x4.sub(riseB, bendB);
    }
    return true;
  }

  /** Returns the phases at the start of the block, in cycles. A silent harmonic falls in with the fundamental. */
  @inline private advancePhases(i: i32): v128 {
    const numbers = i32x4.add(i32x4.splat(i), i32x4(1, 2, 3, 4));
    const locked = i32x4.add(i32x4.mul(numbers, i32x4.splat(this.phase)), this.starts.quad(i));
    const phase = v128.bitselect(locked, this.phases.quad(i), f32x4.eq(this.levels.quad(i), f32x4.splat(0)));
    this.phases.setQuad(i, i32x4.add(phase, i32x4.shl(this.steps.quad(i), ctz(BLOCK_SIZE))));
    return Quad.scale(f32x4.convert_i32x4_s(phase), 1 / CYCLE);
  }

  /** Returns what the levels change by with each sample. */
  @inline private advanceLevels(i: i32, gain: f32): v128 {
    const level = this.levels.quad(i);
    const goal = Quad.scale(this.goals.quad(i), gain);
    const left = Quad.scale(f32x4.sub(level, goal), this.kept);
    const next = f32x4.add(goal, v128.and(left, f32x4.gt(f32x4.abs(left), f32x4.splat(ARRIVED))));
    this.levels.setQuad(i, next);
    return Quad.scale(f32x4.sub(next, level), 1 / f32(BLOCK_SIZE));
  }

  /** sin(x) - sin(x - w), which is 2 sin(w / 2) cos(x - w / 2). */
  @inline private lastRise(i: i32, phase: v128): v128 {
    const back = Quad.mulAdd(f32x4.convert_i32x4_s(this.steps.quad(i)), f32x4.splat(-0.5 / CYCLE), f32x4.splat(0.25));
    return f32x4.mul(this.chords.quad(i), Quad.sine(f32x4.add(phase, back)));
  }
}
