import { Block } from "../../dsp/block";
import { Decimator } from "../../dsp/decimator";
import { Glide, Scan } from "../../dsp/glide";
import { clamp } from "../../dsp/math";
import { audibleWidth, ClassicOutline, OutlineOscillator, TRIANGLE } from "../../dsp/outline";
import { sampleRate } from "../../dsp/rate";
import { Sketch } from "../../dsp/sketch";
import { Controls, Engine } from "./engine";
import { Curve, SHAPERS, ShaperCurves, shaperCurves } from "./shaper-curves";

/** How much shaping a wave can take, given how high its strong harmonics reach: all up to 2 kHz, none by 24. */
function headroom(reachHz: f32): f32 {
  const room = clamp((24000 - reachHz) / 22000, 0, 1);
  return room * room * room;
}

/** A triangle through a shaper and a folder, at twice the sample rate. */
export class Waveshaping extends Engine {
  private readonly curves: ShaperCurves = shaperCurves();
  private readonly outline: ClassicOutline = new ClassicOutline();
  private readonly triangle: OutlineOscillator = new OutlineOscillator();
  private readonly sketch: Sketch = new Sketch();
  private readonly shaper: Scan = new Scan(SHAPERS);
  private readonly drive: Glide = new Glide();
  private readonly foldedShare: Glide = new Glide();
  private readonly scratch: Block = new Block();
  private readonly outDecimator: Decimator = new Decimator();
  private readonly auxDecimator: Decimator = new Decimator();

  constructor() {
    super({ gain: 0.7 }, { gain: 0.6 });
  }

  reset(): void {
    this.triangle.reset();
    this.sketch.reset();
    this.outDecimator.reset();
    this.auxDecimator.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const fresh = controls.fresh;
    const frequency: f32 = 0.5 * controls.frequency;
    // Each stage multiplies the number of harmonics that matter, and the next eases off by as much.
    const triangleHz = controls.frequency * sampleRate * (3 + 5 * abs(controls.morph - 0.5));
    const shaping = (controls.harmonics - 0.5) * headroom(triangleHz);
    const folding = controls.timbre * headroom(triangleHz * (3 + 10 * abs(shaping)));
    const plain: f32 = (1 - controls.timbre) * (1 - controls.timbre);
    this.outline.shape(TRIANGLE, audibleWidth(0.5 + 0.45 * controls.morph, frequency));

    for (let half = 0; half < 2; half++) {
      this.shaper.to(0.5 + shaping, fresh);
      this.drive.toInHalves(half, 0.06 + 0.92 * folding, fresh);
      this.foldedShare.toInHalves(half, 1 - plain * plain, fresh);
      this.triangle.draw(this.sketch, this.outline, 1, frequency);
      this.sketch.finish(out);
      this.shape(out);
      out.multiply(out, this.drive);
      if (controls.wantsAux) {
        this.curves.apply(Curve.StageFolder, aux, out);
        this.triangle.phases(this.scratch, frequency, -0.25);
        this.scratch.sine(this.scratch);
        aux.blend(this.scratch, aux, this.foldedShare);
        this.auxDecimator.process(half, aux, aux);
      }
      this.curves.apply(Curve.SineFolder, out, out);
      this.outDecimator.process(half, out, out);
    }
  }

  private shape(signal: Block): void {
    const shaper = this.shaper;
    this.curves.apply(shaper.first + 1, this.scratch, signal);
    if (shaper.first !== Curve.Straight) this.curves.apply(shaper.first, signal, signal);
    signal.blend(signal, this.scratch, shaper);
  }
}
