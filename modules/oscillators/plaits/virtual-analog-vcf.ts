import { Block } from "../../dsp/block";
import { Glide } from "../../dsp/glide";
import { clamp, exp2, greater, lesser } from "../../dsp/math";
import { audibleWidth, ClassicOutline, OutlineOscillator, PULSE, SAW } from "../../dsp/outline";
import { samplePeriod } from "../../dsp/rate";
import { softClip } from "../../dsp/shaping";
import { Sketch } from "../../dsp/sketch";
import { SvfSweep, SweptSvf } from "../../dsp/swept-svf";
import { Controls, Engine } from "./engine";

/** Just off the octave below, so that it beats slowly. */
const SUB_RATIO: f32 = 0.501;
const HIGHEST_CUTOFF_HZ: f32 = 12000;

/** An oscillator and its sub-octave through an overdriven, resonant filter of two or four poles. */
export class VirtualAnalogVcf extends Engine {
  private readonly outline: ClassicOutline = new ClassicOutline();
  private readonly main: OutlineOscillator = new OutlineOscillator();
  private readonly sub: OutlineOscillator = new OutlineOscillator();
  private readonly sketch: Sketch = new Sketch();

  private readonly cutoff: Glide = new Glide();
  private readonly drive: Glide = new Glide();
  private readonly firstDamping: Glide = new Glide();
  private readonly secondDamping: Glide = new Glide();
  private readonly secondShare: Glide = new Glide();
  private readonly sweep: SvfSweep = new SvfSweep();
  private readonly first: SweptSvf = new SweptSvf();
  private readonly second: SweptSvf = new SweptSvf();
  private readonly scratch: Block = new Block();

  constructor() {
    super({ gain: 1, lopsided: true }, { gain: 1 });
  }

  reset(): void {
    this.main.reset();
    this.sub.reset();
    this.sketch.reset();
    this.first.reset();
    this.second.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    this.tune(controls);
    const input = aux;
    const scratch = this.scratch;
    this.drawOscillators(controls.frequency, controls.morph);
    this.sketch.finish(input);
    softClip(input, input, this.drive);

    this.sweep.tune(this.cutoff, this.firstDamping);
    this.first.lowPass(input, out, this.sweep);
    if (controls.wantsAux) {
      // The high-pass response is what the other two leave of the input.
      scratch.copy(out);
      scratch.addProduct(this.first.band, this.firstDamping);
      aux.add(scratch, -1);
      softClip(aux, aux, this.drive);
    }
    softClip(out, out, this.drive);

    if (this.secondShare.peak === 0) {
      this.second.reset();
      return;
    }
    this.sweep.tune(this.cutoff, this.secondDamping);
    this.second.lowPass(out, scratch, this.sweep);
    out.blend(out, scratch, this.secondShare);
  }

  private drawOscillators(frequency: f32, morph: f32): void {
    const width: f32 = 0.98 - 1.92 * lesser(abs(morph - 0.75), 0.25);
    this.outline.shape(clamp(2 * morph, SAW, PULSE), audibleWidth(width, frequency));
    this.main.draw(this.sketch, this.outline, 1, frequency);
    this.outline.shape(PULSE, 0.5);
    this.sub.draw(this.sketch, this.outline, 5 * greater(abs(morph - 0.5) - 0.3, 0), SUB_RATIO * frequency);
  }

  private tune(controls: Controls): void {
    const fresh = controls.fresh;
    const harmonics = controls.harmonics;
    const resonance: f32 = 2.667 * greater(abs(harmonics - 0.5) - 0.125, 0);
    const squared = resonance * resonance;
    this.cutoff.to(
      lesser(controls.frequency * exp2(10 * controls.timbre - 2), HIGHEST_CUTOFF_HZ * samplePeriod),
      fresh,
    );
    this.drive.to(clamp(harmonics + 0.15, 0.7 - 0.3 * squared, 1), fresh);
    this.firstDamping.to(1 / (0.5 + 48 * squared * squared), fresh);
    this.secondDamping.to(1 / (0.5 + 1.2 * squared * squared), fresh);
    this.secondShare.to(clamp(4 * (0.65 - harmonics), 0, 1), fresh);
  }
}
