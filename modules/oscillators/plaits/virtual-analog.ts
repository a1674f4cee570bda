import { Block } from "../../dsp/block";
import { clamp, greater, lerp, lesser, smoothstep } from "../../dsp/math";
import { audibleWidth, ClassicOutline, OutlineOscillator, PULSE } from "../../dsp/outline";
import { Sketch } from "../../dsp/sketch";
import { Controls, Engine, transposed } from "./engine";

/** In semitones. A cent wide of true, so that the two oscillators drift through each other. */
const INTERVALS: StaticArray<f32> = [0, 7.01, 12.01, 19.01, 24.01];
/** Where the saw's ramp jumps to: a fifth of its height above its top. */
const PLATEAU: f32 = 1.4;

/** The second oscillator's distance from the first, in semitones, lingering at each interval. */
function detuning(harmonics: f32): f32 {
  const position: f32 = 8 * abs(harmonics - 0.5);
  const below = min(i32(position), 3);
  const interval = lerp(INTERVALS[below], INTERVALS[below + 1], smoothstep(smoothstep(position - f32(below))));
  return harmonics < 0.5 ? -interval : interval;
}

/** A pulse and a saw, with a pair of hard-synced oscillators on `aux`. */
export class VirtualAnalog extends Engine {
  private readonly outline: ClassicOutline = new ClassicOutline();
  private readonly pulse: OutlineOscillator = new OutlineOscillator();
  private readonly saw: OutlineOscillator = new OutlineOscillator();
  private readonly firstSynced: OutlineOscillator = new OutlineOscillator();
  private readonly secondSynced: OutlineOscillator = new OutlineOscillator();
  private readonly outSketch: Sketch = new Sketch();
  private readonly auxSketch: Sketch = new Sketch();

  constructor() {
    super({ gain: 0.8, lopsided: true }, { gain: 0.8 });
  }

  reset(): void {
    this.pulse.reset();
    this.saw.reset();
    this.firstSynced.reset();
    // Out of step, or the two would cancel at unison.
    this.secondSynced.reset(0.25);
    this.outSketch.reset();
    this.auxSketch.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const detuned = transposed(controls.frequency, detuning(controls.harmonics));
    this.drawPulse(controls.frequency, controls.timbre);
    this.drawSaw(detuned, controls.morph);
    this.outSketch.finish(out);
    if (!controls.wantsAux) return;
    this.drawSynced(this.firstSynced, -0.5, controls.frequency, controls);
    this.drawSynced(this.secondSynced, 0.5, detuned, controls);
    this.auxSketch.finish(aux);
  }

  private drawPulse(frequency: f32, timbre: f32): void {
    const sync = greater(timbre - 0.5, 0);
    const slave = transposed(frequency, 192 * sync * sync);
    this.outline.shape(PULSE, audibleWidth(clamp(1.3 * timbre - 0.15, 0.005, 0.5), slave));
    this.pulse.draw(this.outSketch, this.outline, 0.3 * lesser(8 * timbre, 1), slave, frequency);
  }

  private drawSaw(frequency: f32, morph: f32): void {
    const width = audibleWidth(lesser(0.55 + 1.1 * morph, 2.2 * (1 - morph)), frequency);
    // The triangle's fall turns into the plateau while both are at their shortest.
    const notched = clamp(20 * (morph - 0.43), 0, 1);
    this.outline.set(0, width, -1, lerp(1, 2 * width - 1, notched));
    this.outline.set(1, 1, lerp(1, PLATEAU, notched), lerp(-1, PLATEAU, notched));
    this.saw.draw(this.outSketch, this.outline, 0.42 * lesser(8 * (1 - morph), 1), frequency);
  }

  private drawSynced(oscillator: OutlineOscillator, gain: f32, frequency: f32, controls: Controls): void {
    const slave = transposed(frequency, 48 * controls.timbre * controls.timbre);
    const width: f32 = 0.5 + 1.45 * greater(controls.morph - 2.0 / 3, 0);
    this.outline.shape(lesser(1.5 * controls.morph, PULSE), audibleWidth(width, slave));
    oscillator.draw(this.auxSketch, this.outline, gain, slave, frequency);
  }
}
