import { Block } from "./block";
import { clamp, TINY } from "./math";
import { Quad } from "./quad";
import { sampleRate } from "./rate";
import { Tape } from "./tape";

/** A search takes this many calls of `advance`. */
export const SEARCH_BLOCKS: i32 = 3;

/** The first look is at about 6 kHz, where these make a pattern of 11 ms and a choice of 16 ms: one cycle of 62 Hz. */
const COARSE_HZ: f32 = 6000;
const PATTERN_POINTS: i32 = 64;
const LAGS: i32 = 96;
/** The second is at the full rate, over the end of the pattern. */
const FINE_FRAMES: i32 = 256;
/** It divides both the pattern and the stretch, at any rate. */
const GATHER_FRAMES: i32 = 128;
const LAGS_AT_ONCE: i32 = 16;
/** How much better a match at the edge of the range must be than one in the middle. */
const EDGE_PENALTY: f32 = 0.3;

function blockAt(samples: StaticArray<f32>, index: i32): Block {
  return changetype<Block>(changetype<usize>(samples) + (usize(index) << 2));
}

/**
 * Finds where a head can jump to on a tape without changing the waveform's phase, as in Verhelst and Roelands' WSOLA
 * (1993). Splices made anywhere else add up to an error of pitch.
 */
export class SpliceFinder {
  /** How far from the wanted place, either way, the result may lie. */
  readonly range: f32;
  /** The result: how far to jump, in frames. */
  jump: f64 = 0;

  /** Frames to a coarse point. */
  private readonly box: i32;
  /** The sum of both sides: the pattern that the head has just played, and then the stretch to look for it in. */
  private readonly fine: StaticArray<f32>;
  private readonly coarse: StaticArray<f32> = new StaticArray<f32>(2 * PATTERN_POINTS + LAGS);
  private readonly errors: StaticArray<f32> = new StaticArray<f32>(LAGS);
  private head: f64 = 0;
  private stepsLeft: i32 = 0;

  constructor(private readonly tape: Tape) {
    const box = 4 * i32(clamp(nearest(sampleRate / COARSE_HZ / 4), 1, 8));
    this.fine = new StaticArray<f32>(box * (2 * PATTERN_POINTS + LAGS));
    this.box = box;
    this.range = f32((box * LAGS) / 2);
  }

  get busy(): bool {
    return this.stepsLeft > 0;
  }

  reset(): void {
    this.stepsLeft = 0;
  }

  begin(head: f64, wanted: f64): void {
    const box = f64(this.box);
    this.head = floor(head);
    // A whole number of points, so that playing straight on is among the choices.
    this.jump = box * nearest((wanted - head - f64(this.range)) / box);
    this.stepsLeft = SEARCH_BLOCKS;
  }

  /** Does a block's share of the search. Returns whether that completed it. */
  advance(): bool {
    if (this.stepsLeft === 0) return false;
    const left = --this.stepsLeft;
    if (left === 2) this.gather();
    else if (left === 1) this.searchCoarsely();
    else this.refine();
    return left === 0;
  }

  private gather(): void {
    const fine = this.fine;
    const box = this.box;
    const pattern = PATTERN_POINTS * box;
    for (let n = 0; n < fine.length; n += GATHER_FRAMES) {
      const fromHead = n < pattern ? f64(n - pattern) : this.jump + f64(n - 2 * pattern);
      const left = this.tape.leftAt(this.head + fromHead, GATHER_FRAMES);
      const right = this.tape.beside(left);
      const sum = blockAt(fine, n);
      for (let i = 0; i < GATHER_FRAMES; i += 8) {
        sum.setQuad(i, f32x4.add(left.quad(i), right.quad(i)));
        sum.setQuad(i + 4, f32x4.add(left.quad(i + 4), right.quad(i + 4)));
      }
    }
    for (let point = 0; point < 2 * PATTERN_POINTS + LAGS; point += 4) {
      const boxes = blockAt(fine, point * box);
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let i = 0; i < box; i += 4) {
        a = f32x4.add(a, boxes.quad(i));
        b = f32x4.add(b, boxes.quad(i + box));
        c = f32x4.add(c, boxes.quad(i + 2 * box));
        d = f32x4.add(d, boxes.quad(i + 3 * box));
      }
      blockAt(this.coarse, point).setQuad(0, f32x4(Quad.sum(a), Quad.sum(b), Quad.sum(c), Quad.sum(d)));
    }
  }

  private searchCoarsely(): void {
    this.compare(blockAt(this.coarse, 0), blockAt(this.coarse, PATTERN_POINTS), PATTERN_POINTS, LAGS);
  }

  private refine(): void {
    const box = this.box;
    const lags = (2 * box + LAGS_AT_ONCE - 1) & -LAGS_AT_ONCE;
    // The outermost coarse lags are left out, as this looks to either side.
    const first = this.best(LAGS, 2, EDGE_PENALTY) * box - lags / 2;
    const start = PATTERN_POINTS * box - FINE_FRAMES;
    this.compare(
      blockAt(this.fine, start),
      blockAt(this.fine, start + PATTERN_POINTS * box + first),
      FINE_FRAMES,
      lags,
    );
    const lag = this.best(lags, 1, 0);
    // The bottom of a parabola through the three least errors, unless the match is exact.
    const least = this.errors[lag];
    const before = this.errors[lag - 1];
    const after = this.errors[lag + 1];
    const curve: f32 = before + after - 2 * least;
    const fraction: f32 = least > 0 && curve > 0 ? clamp((before - after) / (2 * curve), -1, 1) : 0;
    this.jump += f64(first + lag) + f64(fraction);
  }

  /** The sum of the squared differences at each lag. */
  private compare(pattern: Block, stretch: Block, length: i32, lags: i32): void {
    for (let lag = 0; lag < lags; lag += LAGS_AT_ONCE) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let i = 0; i < length; i++) {
        const sample = f32x4.splat(pattern[i]);
        a = SpliceFinder.addSquare(f32x4.sub(stretch.quad(lag + i), sample), a);
        b = SpliceFinder.addSquare(f32x4.sub(stretch.quad(lag + i + 4), sample), b);
        c = SpliceFinder.addSquare(f32x4.sub(stretch.quad(lag + i + 8), sample), c);
        d = SpliceFinder.addSquare(f32x4.sub(stretch.quad(lag + i + 12), sample), d);
      }
      const errors = blockAt(this.errors, lag);
      errors.setQuad(0, a);
      errors.setQuad(4, b);
      errors.setQuad(8, c);
      errors.setQuad(12, d);
    }
  }

  @inline private static addSquare(x: v128, sum: v128): v128 {
    return Quad.mulAdd(x, x, sum);
  }

  /** The lag with the least error; in silence, the middle one. */
  private best(lags: i32, margin: i32, penalty: f32): i32 {
    let found = lags / 2;
    let least = this.errors[found] + TINY;
    for (let lag = margin; lag < lags - margin; lag++) {
      const offCentre = f32(lag * 2 - lags) * (1.0 / f32(LAGS));
      const error = (this.errors[lag] + TINY) * (1 + penalty * offCentre * offCentre);
      if (error >= least) continue;
      least = error;
      found = lag;
    }
    return found;
  }
}
