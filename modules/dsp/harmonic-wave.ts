import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";
import { padded, Row } from "./row";

/** In cycles a sample. Harmonics fade out between these, so that none folds back and none stops with a click. */
const FADE_START: f32 = 0.4;
const FADE_END: f32 = 0.49;
/** Harmonics below -90 dB at the top of a wave are not worth adding up. */
const FAINT: f32 = 3e-5;

/** Adds source × gain to a row of amplitudes. */
export function addHarmonics(sum: Row, source: Row, gain: f32, count: i32): void {
  for (let i = 0, end = padded(count); i < end; i += 4) {
    sum.setQuad(i, Quad.mulAdd(source.quad(i), f32x4.splat(gain), sum.quad(i)));
  }
}

/** Plays a wave that is given as the amplitudes of sine harmonics. It cannot alias. */
export class HarmonicWave {
  private amplitudes: Row;
  private previous: Row;
  private count: i32 = 0;
  private readonly sines: Block = new Block();
  private readonly doubleCosines: Block = new Block();
  private readonly before: Block = new Block();
  private readonly progress: Block = new Block();

  constructor(private readonly size: i32) {
    this.amplitudes = new Row(size);
    this.previous = new Row(size);
    this.progress.ramp(0, 1);
  }

  /** Crossfades from the last block's wave, unless `jump`. The frequency is in cycles a sample. */
  render(out: Block, phases: Block, wave: Row, frequency: f32, jump: bool): void {
    const previous = this.amplitudes;
    const previousCount = this.count;
    this.amplitudes = this.previous;
    this.previous = previous;
    const changed = this.take(wave, frequency);

    this.sines.sine(phases);
    this.doubleCosines.scale(phases, 1, 0.25);
    this.doubleCosines.sine(this.doubleCosines);
    this.doubleCosines.scale(this.doubleCosines, 2);
    this.sum(out, this.amplitudes, this.count);
    if (jump || !changed) return;
    this.sum(this.before, previous, previousCount);
    out.blend(this.before, out, this.progress);
  }

  /** Keeps what can be heard of a wave, and tells whether that differs from the last block's. */
  private take(wave: Row, frequency: f32): bool {
    const amplitudes = this.amplitudes;
    const previous = this.previous;
    const perHarmonic = -frequency / (FADE_END - FADE_START);
    let fade = Quad.mulAdd(
      f32x4(1, 2, 3, 4),
      f32x4.splat(perHarmonic),
      f32x4.splat(FADE_END / (FADE_END - FADE_START)),
    );
    let differs = i32x4.splat(0);
    let count = 0;
    for (let i = 0, end = this.size; i < end; i += 4) {
      const kept = f32x4.mul(wave.quad(i), Quad.clamp(fade, f32x4.splat(0), f32x4.splat(1)));
      amplitudes.setQuad(i, kept);
      differs = v128.or(differs, f32x4.ne(kept, previous.quad(i)));
      if (v128.any_true(f32x4.gt(f32x4.abs(kept), f32x4.splat(FAINT)))) count = i + 4;
      fade = f32x4.add(fade, f32x4.splat(4 * perHarmonic));
    }
    this.count = count;
    return v128.any_true(differs);
  }

  /** Clenshaw's recurrence, from the top harmonic down, on sixteen samples at once to hide its latency. */
  private sum(out: Block, amplitudes: Row, count: i32): void {
    const sines = this.sines;
    const cosines = this.doubleCosines;
    for (let i = 0; i < BLOCK_SIZE; i += 16) {
      const cosA = cosines.quad(i);
      const cosB = cosines.quad(i + 4);
      const cosC = cosines.quad(i + 8);
      const cosD = cosines.quad(i + 12);
      let oddA = f32x4.splat(0);
      let oddB = oddA;
      let oddC = oddA;
      let oddD = oddA;
      let evenA = oddA;
      let evenB = oddA;
      let evenC = oddA;
      let evenD = oddA;
      for (let n = count; n > 0; n -= 2) {
        const even = f32x4.splat(amplitudes[n - 1]);
        evenA = Quad.mulAdd(cosA, oddA, f32x4.sub(even, evenA));
        evenB = Quad.mulAdd(cosB, oddB, f32x4.sub(even, evenB));
        evenC = Quad.mulAdd(cosC, oddC, f32x4.sub(even, evenC));
        evenD = Quad.mulAdd(cosD, oddD, f32x4.sub(even, evenD));
        const odd = f32x4.splat(amplitudes[n - 2]);
        oddA = Quad.mulAdd(cosA, evenA, f32x4.sub(odd, oddA));
        oddB = Quad.mulAdd(cosB, evenB, f32x4.sub(odd, oddB));
        oddC = Quad.mulAdd(cosC, evenC, f32x4.sub(odd, oddC));
        oddD = Quad.mulAdd(cosD, evenD, f32x4.sub(odd, oddD));
      }
      out.setQuad(i, f32x4.mul(oddA, sines.quad(i)));
      out.setQuad(i + 4, f32x4.mul(oddB, sines.quad(i + 4)));
      out.setQuad(i + 8, f32x4.mul(oddC, sines.quad(i + 8)));
      out.setQuad(i + 12, f32x4.mul(oddD, sines.quad(i + 12)));
    }
  }
}
