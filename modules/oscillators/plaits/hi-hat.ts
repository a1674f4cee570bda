import { Block } from "../../dsp/block";
import { ClockedNoise } from "../../dsp/clocked-noise";
import { Decay } from "../../dsp/decay";
import { exp2, lesser } from "../../dsp/math";
import { samplePeriod, sampleRate } from "../../dsp/rate";
import { Svf } from "../../dsp/svf";
import { Tone } from "../../dsp/tone";
import { squashUnevenly } from "../../dsp/transistor";
import { Controls } from "./engine";
import { droneLevel, StruckEngine, strikeStrength } from "./struck";

const OSCILLATORS: i32 = 6;
/** The tuning of the TR-808's cymbal oscillators. */
const SQUARE_RATIOS: StaticArray<f32> = [1, 1.304, 1.466, 1.787, 1.932, 2.536];
/** A square and a saw in turn, as they are tuned on the highest notes. */
const PAIRS_HZ: StaticArray<f32> = [200, 7530, 510, 8075, 730, 10500];
const HIGHEST_OSCILLATOR: f32 = 0.45;

/** What the two hats share: six oscillators, a band-pass, noise, an envelope and a high-pass. */
class Cymbal {
  readonly tones: StaticArray<Tone> = new StaticArray<Tone>(OSCILLATORS);
  private readonly bandPass: Svf = new Svf();
  private readonly highPass: Svf = new Svf();
  readonly envelope: Decay = new Decay();

  constructor() {
    for (let n = 0; n < OSCILLATORS; n++) this.tones[n] = new Tone();
  }

  reset(): void {
    for (let n = 0; n < OSCILLATORS; n++) this.tones[n].reset();
    this.bandPass.reset();
    this.highPass.reset();
    this.envelope.reset();
  }

  /** Filters the oscillators' mix, and crossfades it to noise. */
  colour(controls: Controls, metal: Block, noise: Block, q: f32): void {
    const cutoff = lesser(150 * exp2(6 * controls.timbre) * samplePeriod, 0.45);
    const noisiness = controls.harmonics * controls.harmonics;
    this.bandPass.tune(cutoff, q);
    this.highPass.tune(cutoff, 0.5);
    this.bandPass.process(metal, metal, 0, 1 - noisiness, 0);
    metal.add(noise, 0.5 * noisiness);
  }

  shape(controls: Controls, signal: Block, seconds: f32): void {
    // Short hats are struck harder, so that they do not get lost.
    const height = strikeStrength(controls) * (1.72 - 0.43 * controls.morph);
    if (controls.triggered) this.envelope.render(controls.rise, height, seconds);
    else this.envelope.sustain(droneLevel(controls));
    signal.multiply(signal, this.envelope);
    this.highPass.highPass(signal, signal);
  }
}

/** `out` is after the TR-808: six squares through an amplifier that nearly rectifies. `aux` ring-modulates. */
export class HiHat extends StruckEngine {
  private readonly squares: Cymbal = new Cymbal();
  private readonly pairs: Cymbal = new Cymbal();
  private readonly noise: ClockedNoise = new ClockedNoise();
  private readonly square: Block = new Block();

  constructor() {
    super({ gain: 0.8 }, { gain: 0.8 });
  }

  reset(): void {
    this.squares.reset();
    this.pairs.reset();
    this.noise.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const seconds: f32 = 0.007 * exp2(7 * controls.morph);
    const noiseClock = controls.frequency * (32 - 16 * controls.harmonics * controls.harmonics);
    this.noise.render(controls.random, noiseClock, -1);
    this.renderSquares(controls, out, seconds);
    if (controls.wantsAux) this.renderPairs(controls, aux, seconds);
  }

  private renderSquares(controls: Controls, out: Block, seconds: f32): void {
    const cymbal = this.squares;
    out.fill(0);
    for (let n = 0; n < OSCILLATORS; n++) {
      cymbal.tones[n].advance(lesser(2 * controls.frequency * SQUARE_RATIOS[n], HIGHEST_OSCILLATOR));
      cymbal.tones[n].addSquare(out, 1 / f32(OSCILLATORS));
    }
    cymbal.colour(controls, out, this.noise, 3 + 3 * controls.timbre);
    squashUnevenly(out, 4, 0.1);
    cymbal.shape(controls, out, seconds);
  }

  private renderPairs(controls: Controls, out: Block, seconds: f32): void {
    const cymbal = this.pairs;
    const hz = controls.frequency * sampleRate;
    const scale = (hz / (hz + 240)) * samplePeriod;
    for (let n = 0; n < OSCILLATORS; n++) cymbal.tones[n].advance(lesser(PAIRS_HZ[n] * scale, HIGHEST_OSCILLATOR));
    out.fill(0);
    for (let n = 0; n < OSCILLATORS; n += 2) {
      this.square.fill(0);
      cymbal.tones[n].addSquare(this.square, 1);
      cymbal.tones[n + 1].addSaw(out, this.square);
    }
    cymbal.colour(controls, out, this.noise, 1);
    // The pedal closes on the tail.
    cymbal.shape(controls, out, cymbal.envelope.value < 0.5 ? 0.0083 * exp2(3 * controls.morph) : seconds);
  }
}
