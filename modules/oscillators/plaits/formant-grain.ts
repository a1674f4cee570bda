import { Block } from "../../dsp/block";
import { Glide } from "../../dsp/glide";
import { clamp, exp2, greater, lesser, noteToHz, sine } from "../../dsp/math";
import { OnePole } from "../../dsp/one-pole";
import { Phasor, SyncedPhasor } from "../../dsp/phasor";
import { samplePeriod } from "../../dsp/rate";
import { hump, wrap } from "../../dsp/shaping";
import { Controls, Engine, HIGHEST_FREQUENCY } from "./engine";

/** A window that opens in no less than this many samples needs no other band-limiting. */
const EDGE_SAMPLES: f32 = 3;

function cube(x: f32): f32 {
  return x * x * x;
}

/** Bursts of two sines, one a period, whose own pitches are heard as formants. */
class Grains {
  private readonly first: SyncedPhasor = new SyncedPhasor();
  private readonly second: SyncedPhasor = new SyncedPhasor();
  private readonly rise: Glide = new Glide();
  private readonly fall: Glide = new Glide();
  /** How much of the bare window is heard, which is the fundamental's strength. */
  private readonly bleed: Glide = new Glide();
  private readonly scratch: Block = new Block();

  reset(): void {
    this.first.reset();
    this.second.reset();
  }

  render(controls: Controls, phases: Block, out: Block): void {
    const scratch = this.scratch;
    const harmonics = controls.harmonics;
    const formant = noteToHz(24 + 84 * controls.timbre) * samplePeriod;
    this.first.follow(phases, lesser(formant, HIGHEST_FREQUENCY) / controls.frequency);
    this.second.follow(phases, lesser(formant * exp2(4 * harmonics - 2), HIGHEST_FREQUENCY) / controls.frequency);
    out.sine(this.first);
    scratch.sine(this.second);
    out.add(scratch);
    out.scale(out, 0.5);

    const bleed = greater(1 - 4 * harmonics * harmonics, 0);
    this.bleed.to(bleed / (1 + bleed), controls.fresh);
    scratch.fill(1);
    out.blend(out, scratch, this.bleed);

    this.shapeWindow(controls);
    hump(scratch, phases, this.rise, this.fall);
    out.multiply(out, scratch);
  }

  /** A narrow pulse widens to the whole period, leans forward, and shortens again with a sharp front. */
  private shapeWindow(controls: Controls): void {
    const stage: f32 = 3 * controls.morph;
    const length: f32 = 1 / (1 + 15 * cube(greater(1 - stage, 0)) + 29 * cube(greater(stage - 2, 0)));
    const edge = lesser(EDGE_SAMPLES * controls.frequency, 0.5);
    const rise = greater(0.5 * length * cube(clamp(2 - stage, 0, 1)), edge);
    this.rise.to(rise, controls.fresh);
    this.fall.to(greater(length - rise, edge), controls.fresh);
  }
}

/** Casio's imitation of a resonant filter: a sine that restarts, twice a period, under a falling window. */
class Resonance {
  private readonly halves: Block = new Block();
  private readonly ringing: SyncedPhasor = new SyncedPhasor();
  private readonly rise: Glide = new Glide();
  private readonly ringingShift: Glide = new Glide();
  private readonly offset: Glide = new Glide();
  private readonly evenness: Glide = new Glide();
  private readonly swingShift: Glide = new Glide();
  private readonly window: Block = new Block();
  private readonly scratch: Block = new Block();

  reset(): void {
    this.ringing.reset();
  }

  render(controls: Controls, phases: Block, out: Block): void {
    const window = this.window;
    const scratch = this.scratch;
    this.tune(controls);
    wrap(this.halves, phases, 2);
    const ratio = lesser(exp2(8 * controls.timbre), HIGHEST_FREQUENCY / controls.frequency);
    this.ringing.follow(this.halves, 0.5 * ratio);
    out.copy(this.ringing);
    out.add(this.ringingShift);
    out.sine(out);
    out.add(this.offset);

    scratch.scale(this.rise, -1, 1);
    hump(window, this.halves, this.rise, scratch);
    out.multiply(out, window);
    // The second burst of each period comes in with `evenness`. The scratch block is 0 in the first, 1 in the second.
    scratch.scale(phases, 2);
    scratch.add(this.halves, -1);
    window.multiply(out, this.evenness);
    out.blend(out, window, scratch);
    out.add(this.offset, -1);

    // So does a sine at the note's pitch, which swings the whole from one polarity to the other.
    scratch.copy(phases);
    scratch.add(this.swingShift);
    scratch.sine(scratch);
    scratch.multiply(scratch, out);
    out.blend(out, scratch, this.evenness);
  }

  /** The ringing's starting phase and offset make it sound like a peaking, low-, band- or high-pass filter. */
  private tune(controls: Controls): void {
    const fresh = controls.fresh;
    const response: f32 = 3 * controls.harmonics;
    const shift: f32 = response < 1 ? 0.25 + 0.5 * response : 1 - 0.25 * response;
    this.ringingShift.to(shift, fresh);
    this.offset.to(response < 1 ? 1 : greater(-sine(shift), 0), fresh);
    this.evenness.to(lesser(2 * controls.morph, 1), fresh);
    this.swingShift.to(greater(0.5 * controls.morph, 0.25), fresh);
    this.rise.to(lesser(2 * EDGE_SAMPLES * controls.frequency, 0.5), fresh);
  }
}

/** Formants without filters. */
export class FormantGrain extends Engine {
  private readonly phasor: Phasor = new Phasor();
  private readonly grains: Grains = new Grains();
  private readonly resonance: Resonance = new Resonance();
  private readonly outBlocker: OnePole = new OnePole();
  private readonly auxBlocker: OnePole = new OnePole();

  constructor() {
    super({ gain: 0.7 }, { gain: 0.6 });
  }

  reset(): void {
    this.phasor.reset();
    this.grains.reset();
    this.resonance.reset();
    this.outBlocker.reset();
    this.auxBlocker.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    // The pitch steps from block to block, as a glide would drag the formants along.
    this.phasor.advance(controls.frequency, true);
    this.grains.render(controls, this.phasor, out);
    this.outBlocker.tune(0.3 * controls.frequency);
    this.outBlocker.highPass(out, out);
    if (!controls.wantsAux) return;
    this.resonance.render(controls, this.phasor, aux);
    this.auxBlocker.tune(0.3 * controls.frequency);
    this.auxBlocker.highPass(aux, aux);
  }
}
