import { Block } from "../../dsp/block";
import { Decay } from "../../dsp/decay";
import { Glide } from "../../dsp/glide";
import { clamp, exp2, greater, lesser, PI } from "../../dsp/math";
import { whiteNoise } from "../../dsp/noise";
import { OnePole } from "../../dsp/one-pole";
import { sampleRate } from "../../dsp/rate";
import { ResonatorBank } from "../../dsp/resonator-bank";
import { Svf } from "../../dsp/svf";
import { Tone } from "../../dsp/tone";
import { Controls } from "./engine";
import { droneLevel, noiseGain, StruckEngine, strikeStrength } from "./struck";

const MODE_RATIOS: StaticArray<f32> = [1, 2, 3.18, 4.16, 5.62];

/** The share of the wires, as against the shell. Each is alone for a little way at its end of the knob. */
function wireShare(controls: Controls): f32 {
  return clamp(1.1 * controls.harmonics - 0.05, 0, 1);
}

/** Gives most of `morph`'s travel to the short shells that are played most. */
function shellLength(controls: Controls): f32 {
  return controls.morph * (1 - controls.morph * (1 - controls.morph));
}

/** After the TR-808: a pulse rings the modes of a shell, beside a band of noise. */
class RingingSnare {
  private readonly pulse: Decay = new Decay();
  private readonly shell: ResonatorBank = new ResonatorBank(MODE_RATIOS.length);
  private readonly shellGain: Glide = new Glide();
  private readonly droneGain: Decay = new Decay();
  private readonly lowDrone: Tone = new Tone();
  private readonly highDrone: Tone = new Tone();
  private readonly rattle: Decay = new Decay();
  private readonly wires: Block = new Block();
  private readonly wireFilter: Svf = new Svf();

  reset(): void {
    this.pulse.reset();
    this.shell.reset();
    this.droneGain.reset();
    this.lowDrone.reset();
    this.highDrone.reset();
    this.rattle.reset();
    this.wireFilter.reset();
  }

  render(controls: Controls, out: Block): void {
    const strength = strikeStrength(controls);
    const share = wireShare(controls);
    this.pulse.render(controls.rise, strength, 0.0004, 0.0005);
    this.tuneShell(controls);
    this.shell.process(this.pulse, out);
    if (!controls.triggered || this.droneGain.value > 0) {
      this.droneGain.sustain(controls.triggered ? 0 : droneLevel(controls));
      this.lowDrone.advance(controls.frequency);
      this.lowDrone.addSine(out, this.droneGain, 2.4 * this.shell.gains[0]);
      this.highDrone.advance(2 * controls.frequency);
      this.highDrone.addSine(out, this.droneGain, 0.9 * this.shell.gains[1]);
    }
    this.shellGain.to(1 - share, controls.fresh);
    out.multiply(out, this.shellGain);

    const seconds: f32 = 0.012 * exp2((controls.morph * (50 + 10 * controls.harmonics)) / 12);
    if (controls.triggered) this.rattle.render(controls.rise, strength * share, seconds);
    else this.rattle.sustain(0.5 * droneLevel(controls) * share);
    const wires = this.wires;
    whiteNoise(wires, controls.random);
    wires.scaleWithin(wires, 1, 0, 1);
    wires.multiply(wires, this.rattle);
    const centre = lesser(16 * controls.frequency, 0.4);
    this.wireFilter.tune(centre, 1 + 1.5 * centre);
    this.wireFilter.bandPass(wires, wires);
    out.add(wires, 4 * noiseGain());
  }

  private tuneShell(controls: Controls): void {
    const shell = this.shell;
    const second = lesser(1.5 * controls.timbre, 1);
    const rest = greater(3 * controls.timbre - 2, 0);
    shell.gains[0] = 0.135 + 0.41 * (1 - second) * (1 - second) - 0.04 * rest;
    shell.gains[1] = 0.04 + 0.57 * second - 0.2 * rest;
    shell.gains[2] = 0.25 * rest;
    shell.gains[3] = shell.gains[2] * rest;
    shell.gains[4] = shell.gains[3] * rest * rest;
    const seconds: f32 = 0.0133 * exp2(7 * shellLength(controls));
    for (let n = 0; n < MODE_RATIOS.length; n++) {
      const frequency = controls.frequency * MODE_RATIOS[n];
      shell.frequencies[n] = frequency;
      // The overtones die four times as fast as the fundamental.
      shell.qs[n] = 1 + PI * frequency * sampleRate * seconds * (n === 0 ? 1 : 0.25);
      shell.gains[n] *= clamp(5 - 10 * frequency, 0, 1);
    }
    shell.tune();
  }
}

/** After the TR-909: two oscillators that fall into tune, and noise that holds before it decays. */
class SweptSnare {
  private readonly body: Decay = new Decay();
  private readonly bend: Decay = new Decay();
  private readonly low: Tone = new Tone();
  private readonly high: Tone = new Tone();
  private readonly bodyFilter: OnePole = new OnePole();
  private readonly rattle: Decay = new Decay();
  private readonly wires: Block = new Block();
  private readonly wireLowPass: Svf = new Svf();
  private readonly wireHighPass: OnePole = new OnePole();

  reset(): void {
    this.body.reset();
    this.bend.reset();
    this.low.reset();
    this.high.reset();
    this.bodyFilter.reset();
    this.rattle.reset();
    this.wireLowPass.reset();
    this.wireHighPass.reset();
  }

  render(controls: Controls, out: Block): void {
    const rise = controls.rise;
    const frequency = controls.frequency;
    const share = wireShare(controls);
    const bodyLevel = sqrt<f32>(1 - share);
    const wireLevel = sqrt(share);
    if (controls.triggered) {
      const strength = strikeStrength(controls);
      const seconds: f32 = 0.0125 * exp2(6 * shellLength(controls) + controls.timbre - 0.5 * share);
      // The last 30 dB of the shell linger.
      this.body.render(rise, strength * bodyLevel, this.body.value < 0.03 ? 2 * seconds : seconds);
      const hold: f32 = 0.04 + 0.03 * controls.morph;
      this.rattle.render(rise, strength * wireLevel, 0.01 * exp2(5 * controls.morph + 0.6 * share), hold);
    } else {
      this.body.sustain(droneLevel(controls) * bodyLevel);
      this.rattle.sustain(droneLevel(controls) * wireLevel);
    }

    const depth = lesser(4 * controls.timbre * controls.timbre, 0.3 / frequency - 1);
    this.bend.render(rise, 1, 0.007);
    this.low.sweep(frequency, this.bend, depth, rise);
    this.high.sweep(1.47 * frequency, this.bend, depth, rise);
    out.fill(0);
    this.low.addRoundedTriangle(out, this.body, 0.52);
    this.high.addRoundedTriangle(out, this.body, 0.22);
    this.bodyFilter.tune(3 * frequency);
    this.bodyFilter.lowPass(out, out);

    const wires = this.wires;
    whiteNoise(wires, controls.random);
    this.wireLowPass.tune(lesser(35 * frequency, 0.45), 0.5 + 2 * share);
    this.wireLowPass.lowPass(wires, wires);
    this.wireHighPass.tune(lesser(10 * frequency, 0.3));
    this.wireHighPass.highPass(wires, wires);
    wires.multiply(wires, this.rattle);
    out.add(wires, 0.45 * noiseGain());
  }
}

export class SnareDrum extends StruckEngine {
  private readonly ringing: RingingSnare = new RingingSnare();
  private readonly swept: SweptSnare = new SweptSnare();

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
