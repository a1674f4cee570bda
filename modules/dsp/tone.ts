import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** A bend that has fallen this far moves the pitch by less than a cent. */
const SETTLED: f32 = 1e-4;

/** A light oscillator for banks and drums. It holds a block of phases, from which waves are added to a mix. */
export class Tone extends Block {
  private frequency: f32 = 0;

  reset(phase: f32 = 0): void {
    this.fill(phase);
  }

  /** Moves on by a block, at a frequency in cycles a sample that is above zero. */
  advance(frequency: f32): void {
    let phases = Quad.mulAdd(f32x4(1, 2, 3, 4), f32x4.splat(frequency), f32x4.splat(this.value));
    const stride = f32x4.splat(4 * frequency);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      this.setQuad(i, Quad.wrap(phases));
      phases = f32x4.add(phases, stride);
    }
    this.frequency = frequency;
  }

  /** Moves on at `frequency` × (1 + `depth` × a falling `bend`), from phase zero at sample `restart`. Not for saws or squares. */
  sweep(frequency: f32, bend: Block, depth: f32, restart: i32): void {
    if (restart < 0 && bend[0] < SETTLED) {
      this.advance(frequency);
      return;
    }
    const span = frequency * depth;
    let phase = this.value - floor(this.value);
    for (let i = 0; i < BLOCK_SIZE; i++) {
      if (i === restart) phase = 0;
      phase += frequency + span * bend[i];
      this[i] = phase;
    }
  }

  addSine(out: Block, gains: Block, gain: f32): void {
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      out.setQuad(i, Quad.mulAdd(Quad.sine(this.quad(i)), Quad.scale(gains.quad(i), gain), out.quad(i)));
    }
  }

  /** A triangle with its corners rounded off, which leaves a little third harmonic. */
  addRoundedTriangle(out: Block, gains: Block, gain: f32): void {
    const quarter = f32x4.splat(0.25);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const fromPeak = f32x4.sub(this.quad(i), quarter);
      const triangle = f32x4.sub(quarter, f32x4.abs(f32x4.sub(fromPeak, f32x4.nearest(fromPeak))));
      const rounded = f32x4.div(triangle, Quad.mulAdd(f32x4.abs(triangle), f32x4.splat(0.5), f32x4.splat(0.125)));
      out.setQuad(i, Quad.mulAdd(rounded, Quad.scale(gains.quad(i), gain), out.quad(i)));
    }
  }

  /** A sine at `ratios` times the frequency that starts afresh in each period, and dies away by its end. */
  addFormant(out: Block, ratios: Block, gains: Block): void {
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const window = f32x4.mul(f32x4.sub(f32x4.splat(1), this.quad(i)), gains.quad(i));
      out.setQuad(i, Quad.mulAdd(Quad.sine(f32x4.mul(this.quad(i), ratios.quad(i))), window, out.quad(i)));
    }
  }

  /** A rising saw whose edge is smoothed by polyBLEP. */
  addSaw(out: Block, gains: Block): void {
    const one = f32x4.splat(1);
    const period = f32x4.splat(1 / this.frequency);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const phases = this.quad(i);
      const rest = f32x4.sub(one, phases);
      const after = f32x4.sub(one, f32x4.pmin(f32x4.mul(phases, period), one));
      const before = f32x4.sub(one, f32x4.pmin(f32x4.mul(rest, period), one));
      const saw = Quad.mulAdd(f32x4.add(after, before), f32x4.sub(after, before), f32x4.sub(phases, rest));
      out.setQuad(i, Quad.mulAdd(saw, gains.quad(i), out.quad(i)));
    }
  }

  /** A square whose edges each take one sample. */
  addSquare(out: Block, gain: f32): void {
    const half = f32x4.splat(0.5);
    const quarter = f32x4.splat(0.25);
    const slope = f32x4.splat((2 * gain) / this.frequency);
    const high = f32x4.splat(gain);
    const low = f32x4.neg(high);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const triangle = f32x4.sub(quarter, f32x4.abs(f32x4.sub(this.quad(i), half)));
      out.setQuad(i, f32x4.add(out.quad(i), Quad.clamp(f32x4.mul(triangle, slope), low, high)));
    }
  }
}
