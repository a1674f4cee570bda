import { Block } from "../../dsp/block";
import { HarmonicWave } from "../../dsp/harmonic-wave";
import { cosine, greater } from "../../dsp/math";
import { Phasor } from "../../dsp/phasor";
import { Row } from "../../dsp/row";
import { Controls, Engine } from "./engine";

const HARMONICS: i32 = 24;
/** The harmonics of an organ's drawbars. */
const DRAWBARS: StaticArray<u8> = [1, 2, 3, 4, 6, 8, 10, 12];

/** A bank of harmonics under one rippled bump. */
class Bank {
  private readonly amplitudes: Row = new Row(HARMONICS);
  private readonly wave: HarmonicWave = new HarmonicWave(HARMONICS);
  /** The controls that the amplitudes were worked out for. */
  private harmonics: f32 = -1;
  private timbre: f32 = 0;
  private morph: f32 = 0;
  private frequency: f32 = 0;

  constructor(private readonly organ: bool) {}

  render(controls: Controls, phases: Block, out: Block): void {
    const turned =
      controls.harmonics !== this.harmonics || controls.timbre !== this.timbre || controls.morph !== this.morph;
    if (turned || controls.frequency !== this.frequency) {
      this.harmonics = controls.harmonics;
      this.timbre = controls.timbre;
      this.morph = controls.morph;
      this.frequency = controls.frequency;
      this.shape();
    }
    this.wave.render(out, phases, this.amplitudes, controls.frequency, controls.fresh);
  }

  private shape(): void {
    const count = this.organ ? DRAWBARS.length : HARMONICS;
    const narrowness: f32 = this.morph * (1 - 0.6 * this.harmonics);
    const slope: f32 = 0.01 + 1.99 * narrowness * narrowness * narrowness;
    const ripple: f32 = 16 * this.harmonics * this.harmonics;
    // A wide bump has to travel beyond the ends to tilt the spectrum at all.
    const margin: f32 = (1 / slope - 1) / (1 + ripple);
    const centre: f32 = this.timbre * (f32(count - 1) + margin) - 0.5 * margin;

    // Only to keep the division finite: where the ripple all but cancels every harmonic, what is left is still heard.
    let total: f32 = 1e-30;
    for (let i = 0; i < count; i++) {
      const distance = slope * abs(f32(i) - centre);
      // The eighth power of the bump times the ripple.
      let amplitude: f32 = distance < 1 ? (1 - distance) * cosine(0.5 * ripple * distance) : 0;
      amplitude *= amplitude;
      amplitude *= amplitude;
      amplitude *= amplitude;
      total += amplitude;
      const harmonic = this.organ ? i32(DRAWBARS[i]) : i + 1;
      this.amplitudes[harmonic - 1] = amplitude * greater(1 - 2 * f32(harmonic) * this.frequency, 0);
    }
    this.amplitudes.scale(this.amplitudes, HARMONICS, 1 / total);
    this.amplitudes.hold(0, 1, HARMONICS);
  }
}

/** A spectrum drawn directly: 24 harmonics, and eight drawbars on `aux`. */
export class Additive extends Engine {
  private readonly phasor: Phasor = new Phasor();
  private readonly full: Bank = new Bank(false);
  private readonly organ: Bank = new Bank(true);

  constructor() {
    super({ gain: 0.8 }, { gain: 0.8 });
  }

  reset(): void {
    this.phasor.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    this.phasor.advance(controls.frequency, controls.fresh);
    this.full.render(controls, this.phasor, out);
    if (controls.wantsAux) this.organ.render(controls, this.phasor, aux);
  }
}
