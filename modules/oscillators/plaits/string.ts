import { Block } from "../../dsp/block";
import { dust } from "../../dsp/clocked-noise";
import { exp2, greater, lesser } from "../../dsp/math";
import { whiteNoise } from "../../dsp/noise";
import { BLOCK_SIZE, samplePeriod } from "../../dsp/rate";
import { STRINGS, StringSet } from "../../dsp/string-set";
import { Svf } from "../../dsp/svf";
import { Controls } from "./engine";
import { accented, NOMINAL_RATE, noiseGain, StruckEngine, strikeStrength } from "./struck";

/** Three strings ring together. The fourth fades out over this time, so that it is still when its turn comes. */
const DAMPING_SECONDS: f32 = 0.008;

/** Plucked strings, taken in turn so that a note rings on under the next. */
export class StringEngine extends StruckEngine {
  private readonly strings: StringSet = new StringSet();
  /** The note that each string was last given, and what they are all tuned for. */
  private readonly frequencies: Block = new Block();
  private cutoffRatio: f32 = 0;
  private stiffness: f32 = 0;
  private newest: i32 = 0;
  private pluckSamples: i32 = 0;
  private readonly pick: Svf = new Svf();
  private readonly rumble: Svf = new Svf();

  constructor() {
    super({ gain: 1, limited: true }, { gain: 0.8 });
  }

  reset(): void {
    for (let n = 0; n < STRINGS; n++) this.strings.clear(n);
    // Any pitch will do for a silent string.
    this.frequencies.fill(0.01);
    this.cutoffRatio = 0;
    this.newest = 0;
    this.pluckSamples = 0;
    this.pick.reset();
    this.rumble.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const strings = this.strings;
    if (controls.rise >= 0) {
      this.newest = (this.newest + 1) % STRINGS;
      strings.clear(this.newest);
    }
    const oldest = (this.newest + 1) % STRINGS;
    strings.gains[oldest] = greater(strings.gains[oldest] - (f32(BLOCK_SIZE) * samplePeriod) / DAMPING_SECONDS, 0);

    const brightness = accented(controls.timbre * controls.timbre, controls);
    this.tune(controls, brightness);
    this.excite(controls, aux, brightness);
    // The loop would keep a pluck's offset going as a slow wobble.
    this.rumble.tune(0.35 * controls.frequency, 0.7);
    this.rumble.highPass(aux, out);
    const buzz = greater(1 - controls.harmonics / 0.24, 0);
    const looseness = greater(5 * controls.harmonics - 4, 0);
    strings.process(out, this.newest, out, buzz * buzz, 0.006 * looseness * looseness * controls.random.bipolar());
  }

  private tune(controls: Controls, brightness: f32): void {
    const sustain = accented(controls.morph, controls);
    // At the top of `morph` the low-pass moves out of the way, and the string rings on.
    const octaves = lesser(1 + 5 * sustain * sustain + 2 * brightness, 7) + 120 * greater(sustain - 0.95, 0);
    const cutoffRatio = exp2(octaves);
    const stiffness = greater(controls.harmonics - 0.26, 0) / 0.74;
    const changed = cutoffRatio !== this.cutoffRatio || stiffness !== this.stiffness;
    this.cutoffRatio = cutoffRatio;
    this.stiffness = stiffness;
    this.frequencies[this.newest] = controls.frequency;
    for (let n = 0; n < STRINGS; n++) {
      if (changed || n === this.newest) this.strings.tune(n, this.frequencies[n], cutoffRatio, stiffness);
    }
  }

  /** One period of noise for each pluck, or random impulses if there is no trigger. */
  private excite(controls: Controls, out: Block, brightness: f32): void {
    if (!controls.triggered) {
      const square = controls.timbre * controls.timbre;
      const density = square * square * square * square;
      const scale = NOMINAL_RATE * samplePeriod;
      dust(out, controls.random, (0.00005 + density) * scale, (controls.accent * (8 - 6 * density)) / scale);
    } else if (controls.rise >= 0 || this.pluckSamples > 0) {
      whiteNoise(out, controls.random);
      const gain = strikeStrength(controls) * noiseGain();
      for (let i = 0; i < BLOCK_SIZE; i++) {
        if (i === controls.rise) this.pluckSamples = i32(1.0 / controls.frequency);
        out[i] *= this.pluckSamples > 0 ? gain : 0;
        this.pluckSamples = max(this.pluckSamples - 1, 0);
      }
    } else out.fill(0);
    this.pick.tune(lesser(4 * controls.frequency * exp2(6 * brightness * (2 - brightness) - 3), 0.45), 0.5);
    this.pick.lowPass(out, out);
  }
}
