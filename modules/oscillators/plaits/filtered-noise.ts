import { Block } from "../../dsp/block";
import { ClockedNoise } from "../../dsp/clocked-noise";
import { Glide } from "../../dsp/glide";
import { exp2, greater, lerp, lesser, noteToHz } from "../../dsp/math";
import { samplePeriod, sampleRate } from "../../dsp/rate";
import { Svf } from "../../dsp/svf";
import { Controls, Engine } from "./engine";

const HIGHEST_CLOCK_NOTE: f32 = 128;
/** Triggered, the clock goes down to 2 Hz: one step a note. */
const LOWEST_TRIGGERED_NOTE: f32 = -24;

/** Sampled and held noise through a resonant filter at the note. `aux` is two band-passes. */
export class FilteredNoise extends Engine {
  private readonly noise: ClockedNoise = new ClockedNoise();
  private readonly secondNoise: ClockedNoise = new ClockedNoise();
  private readonly gain: Glide = new Glide();
  private readonly filter: Svf = new Svf();
  private readonly firstBand: Svf = new Svf();
  private readonly secondBand: Svf = new Svf();

  constructor() {
    super({ gain: 1, limited: true }, { gain: 1, limited: true });
  }

  reset(): void {
    this.noise.reset();
    this.secondNoise.reset();
    this.filter.reset();
    this.firstBand.reset();
    this.secondBand.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const frequency = controls.frequency;
    const clockNote = lerp(controls.triggered ? LOWEST_TRIGGERED_NOTE : 0, HIGHEST_CLOCK_NOTE, controls.timbre);
    const clock = noteToHz(clockNote) * samplePeriod;
    const q: f32 = 0.5 * exp2(10 * controls.morph);
    // A filter passes noise power in proportion to its Q and its frequency.
    this.gain.to(sqrt<f32>(1200 / ((q + 0.5) * frequency * sampleRate)), controls.fresh);

    const noise = this.noise;
    noise.render(controls.random, clock, controls.rise);
    noise.multiply(noise, this.gain);
    const mode: f32 = 2 * controls.harmonics - 1;
    this.filter.tune(frequency, q);
    this.filter.process(noise, out, greater(-mode, 0), 1 - abs(mode), greater(mode, 0));
    if (!controls.wantsAux) return;

    const second = this.secondNoise;
    const ratio = exp2(2 * mode);
    second.render(controls.random, clock * ratio, controls.rise);
    second.multiply(second, this.gain);
    this.secondBand.tune(lesser(frequency * ratio, 0.45), q);
    this.secondBand.bandPass(second, second);
    this.firstBand.tune(frequency, q);
    this.firstBand.bandPass(noise, aux);
    aux.add(second);
  }
}
