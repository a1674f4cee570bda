import { Block } from "../../dsp/block";
import { Decimator } from "../../dsp/decimator";
import { FmPair } from "../../dsp/fm-pair";
import { Glide } from "../../dsp/glide";
import { clamp, hzToNote, lesser } from "../../dsp/math";
import { Phasor } from "../../dsp/phasor";
import { samplePeriod, sampleRate } from "../../dsp/rate";
import { Controls, Engine } from "./engine";
import { RatioKnob } from "./ratios";

const FEEDBACK_CUTOFF_HZ: f32 = 1600;
/** The index fades as the modulator climbs from note 96, before its sidebands can fold back. */
const FADE_FROM_HZ: f32 = 2093;
const SILENT_AT_NOTE: f32 = 136;
const FADE_SEMITONES: f32 = 40;

function indexFade(modulatorHz: f32): f32 {
  if (modulatorHz <= FADE_FROM_HZ) return 1;
  const left = clamp((SILENT_AT_NOTE - hzToNote(modulatorHz)) / FADE_SEMITONES, 0, 1);
  return left * left;
}

/** One sine modulating the phase of another, with two kinds of feedback, at twice the sample rate. */
export class TwoOpFm extends Engine {
  private readonly ratio: RatioKnob = new RatioKnob();
  private readonly carrier: Phasor = new Phasor();
  private readonly modulator: Phasor = new Phasor();
  private readonly sub: Phasor = new Phasor();
  private readonly pair: FmPair = new FmPair(0.5 * FEEDBACK_CUTOFF_HZ * samplePeriod);
  private readonly index: Glide = new Glide();
  private readonly phaseFeedback: Glide = new Glide();
  private readonly outDecimator: Decimator = new Decimator();
  private readonly auxDecimator: Decimator = new Decimator();

  constructor() {
    super({ gain: 0.6, lopsided: true }, { gain: 0.6 });
  }

  reset(): void {
    this.carrier.reset();
    this.modulator.reset();
    this.sub.reset();
    this.pair.reset();
    this.outDecimator.reset();
    this.auxDecimator.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const fresh = controls.fresh;
    const carrier: f32 = 0.5 * controls.frequency;
    const modulator = lesser(carrier * this.ratio.at(controls.harmonics), 0.25);
    const index: f32 = 2 * controls.timbre * controls.timbre * indexFade(2 * modulator * sampleRate);
    const side: f32 = 2 * controls.morph - 1;
    const toPhase: f32 = side > 0 ? 0.25 * side * side : 0;
    const toFrequency: f32 = side < 0 ? 0.5 * side * side * modulator : 0;

    for (let half = 0; half < 2; half++) {
      this.carrier.advance(carrier, fresh);
      this.modulator.advance(modulator, fresh);
      this.index.toInHalves(half, index, fresh);
      this.phaseFeedback.toInHalves(half, toPhase, fresh);
      this.pair.render(out, this.carrier, this.modulator, this.index, this.phaseFeedback, toFrequency);
      if (controls.wantsAux) {
        this.sub.advance(0.5 * carrier, fresh);
        aux.multiply(out, this.index);
        aux.scale(aux, 0.25);
        aux.add(this.sub);
        aux.sine(aux);
        this.auxDecimator.process(half, aux, aux);
      }
      this.outDecimator.process(half, out, out);
    }
  }
}
