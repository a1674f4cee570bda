import { TINY } from "../dsp/math";
import { Quad } from "../dsp/quad";
import { padded, Row } from "../dsp/row";
import { Input, Port } from "./ports";

/** Where amplitudes stop, so that a feedback loop with gain does not grow for ever. */
const LOUDEST: f32 = 16;
/** Half the frequency, either way. */
const WIDEST_DETUNE: f32 = 0.5;

/** What a spectrum cable carries. Every level from `count` on is zero. */
export class Spectrum {
  readonly levels: Row;
  /** Each harmonic's frequency multiplier, less one. */
  readonly detunes: Row;
  /** Where each harmonic starts, in cycles. */
  readonly phases: Row;
  count: i32 = 0;
  /** The fundamental, or 0 for none. It is good for one block, and is not a change that `revision` counts. */
  hz: f32 = 0;
  /** Goes up whenever the rows change, so that nothing downstream need look at them otherwise. */
  revision: u32 = 0;

  constructor(readonly capacity: i32) {
    this.levels = new Row(capacity);
    this.detunes = new Row(capacity);
    this.phases = new Row(capacity);
  }

  /** Sets the count, as far as there is room, and returns it. */
  resize(wanted: i32): i32 {
    const count = min(wanted, this.capacity);
    for (let i = count, end = padded(max(count, this.count)); i < end; i++) {
      this.levels[i] = 0;
      this.detunes[i] = 0;
    }
    this.count = count;
    return count;
  }

  /** Becomes `source`, with its levels × gain. */
  copy(source: Spectrum, gain: f32 = 1): void {
    const count = min(source.count, this.capacity);
    this.levels.scale(source.levels, count, gain);
    this.detunes.scale(source.detunes, count);
    this.phases.scale(source.phases, count);
    this.resize(count);
  }

  /** Its levels become own × kept + source × gain. A harmonic's detuning is the mean of the two, by loudness. */
  mix(kept: f32, source: Spectrum, gain: f32): void {
    const count = min(source.count, this.capacity);
    const zero = f32x4.splat(0);
    this.levels.scale(this.levels, this.count, kept);
    for (let i = 0; i < count; i += 4) {
      const own = f32x4.pmax(zero, this.levels.quad(i));
      const added = Quad.scale(source.levels.quad(i), gain);
      const heard = f32x4.pmax(zero, added);
      const share = f32x4.div(heard, f32x4.pmax(f32x4.splat(TINY), f32x4.add(own, heard)));
      this.levels.setQuad(i, f32x4.add(this.levels.quad(i), added));
      this.detunes.setQuad(i, Quad.lerp(this.detunes.quad(i), source.detunes.quad(i), share));
      this.phases.setQuad(i, v128.bitselect(this.phases.quad(i), source.phases.quad(i), f32x4.gt(own, zero)));
    }
    this.resize(max(count, this.count));
  }

  /** Its levels are multiplied by source × gain, and the detunings add. */
  multiply(source: Spectrum, gain: f32): void {
    const count = this.resize(min(source.count, this.count));
    for (let i = 0; i < count; i += 4) {
      this.levels.setQuad(i, f32x4.mul(this.levels.quad(i), Quad.scale(source.levels.quad(i), gain)));
      this.detunes.setQuad(i, f32x4.add(this.detunes.quad(i), source.detunes.quad(i)));
    }
    this.resize(count);
  }

  /** Each of its harmonics gains (source - 0.5) × depth. */
  modulate(source: Spectrum, depth: f32): void {
    this.levels.scale(this.levels, this.count, 1, -0.5 * depth);
    for (let i = 0, end = min(source.count, this.count); i < end; i += 4) {
      this.levels.setQuad(i, f32x4.add(this.levels.quad(i), Quad.scale(source.levels.quad(i), depth)));
    }
    this.resize(this.count);
  }

  /** Ends a change: holds the values within their rails, and counts it. */
  settle(): void {
    this.levels.hold(0, LOUDEST, this.count);
    this.detunes.hold(-WIDEST_DETUNE, WIDEST_DETUNE, this.count);
    this.revision++;
  }
}

/** Its samples hold the level of the fundamental, for meters. */
export class SpectrumOut extends Port {
  constructor(readonly spectrum: Spectrum) {
    super();
  }

  /** Call it after changing the rows. If they are not finite, nor are the samples, which has the module reset. */
  publish(): void {
    const spectrum = this.spectrum;
    const count = spectrum.resize(spectrum.count);
    const finite = isFinite(spectrum.levels.sum(count) + spectrum.detunes.sum(count) + spectrum.phases.sum(count));
    if (!finite) spectrum.resize(0);
    spectrum.settle();
    this.fill(finite ? spectrum.levels[0] : f32.NaN);
  }
}

/** It rests at silence. */
export class SpectrumIn extends Input {
  private seen: u32 = 0;

  constructor(readonly spectrum: Spectrum) {
    super();
  }

  /** Whether the rows have changed since the last call. */
  changed(): bool {
    const before = this.seen;
    this.seen = this.spectrum.revision;
    return before !== this.seen;
  }
}
