import { Block } from "../../dsp/block";
import { Decay } from "../../dsp/decay";
import { Glide } from "../../dsp/glide";
import { clamp, exp2, flush, greater, lerp, lesser, saturate, sine, TWO_PI } from "../../dsp/math";
import { whiteNoise } from "../../dsp/noise";
import { OnePole } from "../../dsp/one-pole";
import { BLOCK_SIZE, samplePeriod, sampleRate } from "../../dsp/rate";
import { softClip } from "../../dsp/shaping";
import { Svf } from "../../dsp/svf";
import { Tone } from "../../dsp/tone";
import { Controls } from "./engine";
import { droneLevel, StruckEngine, strikeStrength } from "./struck";

const PULSE_SECONDS: f32 = 0.001;
/** The time constant of the pulse's edges, and of the spike that it starts with. */
const EDGE_SECONDS: f32 = 0.0001;
const JUMP_SECONDS: f32 = 0.006;
/** Of the pulse's plateau and its spike, at 100 Hz. They fall with pitch, as a higher resonator takes up more. */
const PLATEAU_HEIGHT: f32 = 0.18;
const SPIKE_HEIGHT: f32 = 2.8;

function toneCutoff(controls: Controls): f32 {
  return 0.64 * controls.frequency * exp2(9 * controls.timbre);
}

/** After the TR-808: a pulse rings a resonator, whose pitch jumps at the strike and rises with its own swing. */
class RingingKick {
  private readonly plateau: Decay = new Decay();
  private readonly spike: Decay = new Decay();
  private readonly jump: Decay = new Decay();
  private readonly droneGain: Decay = new Decay();
  private readonly drone: Tone = new Tone();
  private readonly pulse: Block = new Block();
  private readonly tone: OnePole = new OnePole();
  private readonly drive: Glide = new Glide();
  private readonly level: Glide = new Glide();
  private band: f32 = 0;
  private low: f32 = 0;

  reset(): void {
    this.plateau.reset();
    this.spike.reset();
    this.jump.reset();
    this.droneGain.reset();
    this.drone.reset();
    this.tone.reset();
    this.band = 0;
    this.low = 0;
  }

  render(controls: Controls, out: Block): void {
    const rise = controls.rise;
    const strength = strikeStrength(controls);
    this.plateau.render(rise, PLATEAU_HEIGHT * strength, EDGE_SECONDS, PULSE_SECONDS);
    this.spike.render(rise, SPIKE_HEIGHT * strength, EDGE_SECONDS);
    this.jump.render(rise, 1.7 * lesser(4 * controls.harmonics, 1), EDGE_SECONDS, JUMP_SECONDS);
    this.pulse.copy(this.plateau);
    this.pulse.add(this.spike);
    this.ring(controls, out);
    out.add(this.pulse, 0.02 + 0.18 * controls.timbre);

    if (!controls.triggered || this.droneGain.value > 0) {
      this.droneGain.sustain(controls.triggered ? 0 : droneLevel(controls));
      this.drone.advance(controls.frequency);
      this.drone.addSine(out, this.droneGain, 0.9);
    }
    this.tone.tune(toneCutoff(controls));
    this.tone.lowPass(out, out);

    // High notes are spared the overdrive, which would alias.
    const amount = greater(2 * controls.harmonics - 1, 0) * greater(1 - 16 * controls.frequency, 0);
    const drive: f32 = 0.7 + amount * (2 + 9 * amount * amount);
    this.drive.to(drive, controls.fresh);
    this.level.to(lerp(1.2, 1, lesser(2 * amount, 1)) / saturate(1.2 * drive), controls.fresh);
    softClip(out, out, this.drive);
    out.multiply(out, this.level);
  }

  /** Two integrators in a loop, which keep their amplitude when the pitch moves from sample to sample. */
  private ring(controls: Controls, out: Block): void {
    const hz = controls.frequency * sampleRate;
    const q: f32 = 1 + (hz / 32) * exp2(6.67 * controls.morph);
    const step: f32 = 2 * sine(0.5 * controls.frequency);
    const kept: f32 = 1 / (1 + (TWO_PI * controls.frequency) / q);
    const swell: f32 = 0.4 * step * clamp(4 * controls.harmonics - 1, 0, 1);
    const inputGain: f32 = 100 / greater(hz, 25);
    const jump = this.jump;
    const pulse = this.pulse;
    let band = flush(this.band);
    let low = flush(this.low);
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const gain = lesser(step + step * jump[i] + swell * (low + abs(low)), 1.5);
      band = kept * band + gain * (inputGain * pulse[i] - low);
      low += gain * band;
      out[i] = band;
    }
    this.band = band;
    this.low = low;
  }
}

/** After the TR-909: a falling sine through a saturating amplifier, with a click and a puff of noise. */
class SweptKick {
  private readonly body: Decay = new Decay();
  private readonly bend: Decay = new Decay();
  private readonly click: Decay = new Decay();
  private readonly puff: Decay = new Decay();
  /** What the last note was cut off at, which dies away instead of leaving a step. */
  private readonly remnant: Decay = new Decay();
  private readonly oscillator: Tone = new Tone();
  private readonly transient: Block = new Block();
  private readonly transientFilter: Svf = new Svf();
  private readonly tone: OnePole = new OnePole();
  private readonly drive: Block = new Block();

  reset(): void {
    this.body.reset();
    this.bend.reset();
    this.click.reset();
    this.puff.reset();
    this.remnant.reset();
    this.oscillator.reset();
    this.transientFilter.reset();
    this.tone.reset();
    this.drive.fill(1.1);
  }

  render(controls: Controls, out: Block): void {
    const rise = controls.rise;
    const strength = strikeStrength(controls);
    const phase = this.oscillator.value + f32(rise) * controls.frequency;
    this.remnant.render(rise, rise < 0 ? 0 : this.body.value * sine(phase), 0.002);
    if (controls.triggered) this.body.render(rise, strength, 0.02 * exp2(5 * controls.morph * controls.morph), 0.001);
    else this.body.sustain(0.65 * droneLevel(controls));

    const length = greater(2 * controls.harmonics - 1, 0);
    this.bend.render(rise, 3.5 * lesser(2 * controls.harmonics, 1), 0.008 + 0.032 * length * length, 0.0013);
    this.oscillator.sweep(controls.frequency, this.bend, lesser(0.05 / controls.frequency, 1), rise);
    out.copy(this.remnant);
    this.oscillator.addSine(out, this.body, 1);
    softClip(out, out, this.drive);

    const transient = this.transient;
    this.click.render(rise, 0.6 * strength * controls.timbre, 0.0004);
    this.puff.render(rise, 0.1 * strength * controls.timbre, 0.005, 0.001);
    whiteNoise(transient, controls.random);
    transient.multiply(transient, this.puff);
    transient.add(this.click);
    this.transientFilter.tune(5000 * samplePeriod, 1.2);
    this.transientFilter.lowPass(transient, transient);
    out.add(transient);
    this.tone.tune(toneCutoff(controls));
    this.tone.lowPass(out, out);
  }
}

export class BassDrum extends StruckEngine {
  private readonly ringing: RingingKick = new RingingKick();
  private readonly swept: SweptKick = new SweptKick();

  constructor() {
    super({ gain: 0.8 }, { gain: 0.8 });
  }

  reset(): void {
    this.ringing.reset();
    this.swept.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    this.ringing.render(controls, out);
    if (controls.wantsAux) this.swept.render(controls, aux);
  }
}
