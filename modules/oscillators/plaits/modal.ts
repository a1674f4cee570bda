import { Block } from "../../dsp/block";
import { dust } from "../../dsp/clocked-noise";
import { cosine, exp2, greater, lerp, lesser, TWO_PI } from "../../dsp/math";
import { samplePeriod, sampleRate } from "../../dsp/rate";
import { ResonatorBank } from "../../dsp/resonator-bank";
import { Svf } from "../../dsp/svf";
import { Controls } from "./engine";
import { accented, NOMINAL_RATE, StruckEngine, strikeStrength } from "./struck";

const MODES: i32 = 24;
const MALLET_Q: f32 = 1.5;
/** How high a low-pass of that Q swings after an impulse, for each radian a sample of its cutoff. */
const MALLET_SWING: f32 = 0.647;

/** By how much each mode lies further out than the last: negative for a membrane, 0 for a string, then bars and bells. */
function stiffness(harmonics: f32): f32 {
  if (harmonics < 0.3) return 0.24 * lesser(harmonics - 0.25, 0);
  if (harmonics < 0.9) return 0.01 * (exp2((3.3219 * (harmonics - 0.3)) / 0.3) - 1);
  const beyond: f32 = 10 * (harmonics - 0.9);
  return lerp(0.99, 2, beyond * beyond);
}

/** A mallet on a bank of resonators, one for each mode of a vibrating body. */
export class Modal extends StruckEngine {
  private readonly mallet: Svf = new Svf();
  private readonly body: ResonatorBank = new ResonatorBank(MODES);
  /** What the body was last tuned for. */
  private frequency: f32 = 0;
  private harmonics: f32 = 0;
  private brightness: f32 = 0;
  private sustain: f32 = 0;

  constructor() {
    super({ gain: 1, limited: true }, { gain: 0.8 });
  }

  reset(): void {
    this.mallet.reset();
    this.body.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const brightness = accented(controls.timbre, controls);
    const sustain = accented(controls.morph, controls);
    this.tune(controls.frequency, controls.harmonics, brightness, sustain);

    const cutoff = lesser(2 * controls.frequency * exp2(5 * brightness * (2 - brightness) - 2.5), 0.4);
    // A body that rings for longer is struck more softly.
    const softness: f32 = 1 - 0.5 * sustain;
    if (controls.triggered) {
      aux.fill(0);
      const height: f32 = (0.75 * softness * strikeStrength(controls)) / (MALLET_SWING * TWO_PI * cutoff);
      if (controls.rise >= 0) aux[controls.rise] = height;
    } else {
      const density = controls.timbre * controls.timbre * controls.timbre * controls.timbre;
      const scale = NOMINAL_RATE * samplePeriod;
      dust(aux, controls.random, (0.00005 + density) * scale, (controls.accent * softness * (4 - 3 * density)) / scale);
    }
    this.mallet.tune(cutoff, MALLET_Q);
    this.mallet.lowPass(aux, aux);
    this.body.process(aux, out);
  }

  private tune(frequency: f32, harmonics: f32, brightness: f32, sustain: f32): void {
    if (frequency === this.frequency && harmonics === this.harmonics) {
      if (brightness === this.brightness && sustain === this.sustain) return;
    }
    this.frequency = frequency;
    this.harmonics = harmonics;
    this.brightness = brightness;
    this.sustain = sustain;

    let growth = stiffness(harmonics);
    const easing: f32 = growth < 0 ? 0.93 : 0.98;
    // The third mode stays at three times the note, which keeps the pitch that is heard in place.
    const spacing = frequency / (1 + growth * (1 + easing));
    const shine = brightness * (1 - 0.3 * harmonics) * (1 - 0.3 * sustain);
    const qKept: f32 = 0.15 + 0.85 * shine * (2 - shine);
    let qPerFrequency = (sampleRate / 96) * exp2(13.3 * sustain);
    let stretch: f32 = 1;
    const body = this.body;
    for (let n = 0; n < MODES; n++) {
      const mode = spacing * f32(n + 1) * stretch;
      body.frequencies[n] = mode;
      body.qs[n] = 1 + mode * qPerFrequency;
      // Struck near its edge, which gives the upper modes a little less.
      const reach = cosine((0.042 / TWO_PI) * f32(n + 1));
      body.gains[n] = 0.25 * reach * reach * greater(1 - 2 * mode, 0);
      stretch += growth;
      growth *= easing;
      qPerFrequency *= qKept;
    }
    body.tune();
  }
}
