// The two models that only sing vowels.
import { Block } from "../../../dsp/block";
import { Glide } from "../../../dsp/glide";
import { clamp, exp2, lerp, lesser } from "../../../dsp/math";
import { OnePole } from "../../../dsp/one-pole";
import { PulseTrain } from "../../../dsp/pulse-train";
import { BLOCK_SIZE, samplePeriod } from "../../../dsp/rate";
import { ResonatorBank } from "../../../dsp/resonator-bank";
import { Tone } from "../../../dsp/tone";
import { Controls } from "../engine";
import { FORMANTS, Sound } from "./phonemes";
import { Frame } from "./vocabulary";

const ALL_FORMANTS: i32 = 5;
const UPPER_FORMANTS_HZ: StaticArray<f32> = [3450, 4300];

/** The five formants of a point along a row of vowels, with amplitudes that add up to 1. */
class Vowel {
  readonly formantsHz: Block = new Block();
  readonly amplitudes: Block = new Block();
  private readonly frame: Frame = new Frame();
  private position: f32 = -1;

  constructor(private readonly row: Sound[]) {}

  moveTo(position: f32): void {
    if (position === this.position) return;
    this.position = position;
    this.frame.sweep(this.row, position);
    const hz = this.formantsHz;
    for (let n = 0; n < ALL_FORMANTS; n++)
      hz[n] = n < FORMANTS ? this.frame.formantsHz[n] : UPPER_FORMANTS_HZ[n - FORMANTS];

    // In a tube, each formant is raised by those above it and lowered by those below (Fant, 1960). Half as many
    // decibels of that gives the brightness of a singer.
    let total: f32 = 0;
    for (let n = 0; n < ALL_FORMANTS; n++) {
      let gain: f32 = 1;
      for (let other = 0; other < ALL_FORMANTS; other++) {
        const ratio = hz[n] / hz[other];
        if (other !== n) gain /= abs<f32>(1 - ratio * ratio) + 0.05;
      }
      this.amplitudes[n] = sqrt(gain);
      total += this.amplitudes[n];
    }
    this.amplitudes.scale(this.amplitudes, 1 / total);
  }
}

const FORMANT_Q: f32 = 20;
const PULSE_BANDWIDTH_HZ: f32 = 6500;

/** Pulses through five band-passes. */
export class FilterVoice {
  private readonly vowel: Vowel;
  private readonly pulses: PulseTrain = new PulseTrain();
  private readonly filters: ResonatorBank = new ResonatorBank(ALL_FORMANTS);
  private readonly gain: Glide = new Glide();

  constructor(vowels: Sound[]) {
    this.vowel = new Vowel(vowels);
    this.filters.qs.fill(FORMANT_Q);
  }

  reset(): void {
    this.pulses.restart(0, 0);
    this.filters.reset();
    this.gain.fill(0);
  }

  render(controls: Controls, out: Block, aux: Block): void {
    this.vowel.moveTo(controls.morph);
    // From a bass's long throat to a soprano's short one.
    this.filters.frequencies.scale(this.vowel.formantsHz, lerp(0.82, 1.4, controls.timbre) * samplePeriod);
    // At one Q a higher filter is wider and lets more through, which this evens out.
    for (let n = 0; n < ALL_FORMANTS; n++) {
      this.filters.gains[n] = this.vowel.amplitudes[n] * sqrt<f32>(800 / this.vowel.formantsHz[n]);
    }
    this.filters.tune();
    this.pulses.render(controls.frequency, lesser(PULSE_BANDWIDTH_HZ * samplePeriod, 0.48), BLOCK_SIZE);
    this.filters.process(this.pulses, out);
    this.gain.to((3.5 / FORMANT_Q) * this.pulses.crest, false);
    out.multiply(out, this.gain);
    aux.copy(this.pulses);
  }
}

/** Three sines that start afresh in every period, as in the Software Automatic Mouth of 1982. */
export class SineVoice {
  private readonly vowel: Vowel;
  private readonly tone: Tone = new Tone();
  private readonly ratios: StaticArray<Glide> = new StaticArray<Glide>(FORMANTS);
  private readonly gains: StaticArray<Glide> = new StaticArray<Glide>(FORMANTS);
  private readonly rampGain: Block = new Block();
  private readonly dcBlocker: OnePole = new OnePole();
  private fresh: bool = true;

  constructor(vowels: Sound[]) {
    this.vowel = new Vowel(vowels);
    for (let n = 0; n < FORMANTS; n++) {
      this.ratios[n] = new Glide();
      this.gains[n] = new Glide();
    }
    this.rampGain.fill(-0.35);
  }

  reset(): void {
    this.tone.reset();
    this.dcBlocker.reset();
    this.fresh = true;
  }

  render(controls: Controls, out: Block, aux: Block): void {
    this.vowel.moveTo(controls.morph);
    const scale: f32 = 0.535 * exp2(1.807 * controls.timbre) * samplePeriod;
    this.tone.advance(controls.frequency);
    out.fill(0);
    for (let n = 0; n < FORMANTS; n++) {
      const formant = this.vowel.formantsHz[n] * scale;
      this.ratios[n].to(formant / controls.frequency, this.fresh);
      this.gains[n].to(this.vowel.amplitudes[n] * clamp(5 - 10 * formant, 0, 1), this.fresh);
      this.tone.addFormant(out, this.ratios[n], this.gains[n]);
    }
    this.fresh = false;
    this.dcBlocker.tune(0.2 * controls.frequency);
    this.dcBlocker.highPass(out, out);
    aux.fill(0);
    this.tone.addSaw(aux, this.rampGain);
  }
}
