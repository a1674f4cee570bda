import { Block } from "../../dsp/block";
import { dust } from "../../dsp/clocked-noise";
import { Fader } from "../../dsp/fader";
import { exp2, greater, lesser } from "../../dsp/math";
import { whiteNoise } from "../../dsp/noise";
import { OnePole } from "../../dsp/one-pole";
import { PluckedString } from "../../dsp/plucked-string";
import { BLOCK_SIZE, blocksIn, samplePeriod } from "../../dsp/rate";
import { Svf } from "../../dsp/svf";
import { Controls } from "./engine";
import { accented, NOMINAL_RATE, noiseGain, StruckEngine, strikeStrength } from "./struck";

/** Three ring together. The fourth is being damped, so that it is still when its turn comes. */
const STRINGS: i32 = 4;
const DAMPING_SECONDS: f32 = 0.008;
/** A string that has stayed under this level (-100 dB) for longer than any period is put to rest. */
const SILENCE: f32 = 1e-5;
const SILENT_SECONDS: f32 = 0.05;

/** A string, and the note that it was last given. */
class Course {
  readonly string: PluckedString = new PluckedString();
  readonly gain: Fader = new Fader(0);
  /** Blocks until it rests, unless it is heard again. */
  awake: i32 = 0;
  frequency: f32 = 0;
}

export class StringEngine extends StruckEngine {
  private readonly courses: StaticArray<Course> = new StaticArray<Course>(STRINGS);
  private newest: i32 = 0;
  private pluckSamples: i32 = 0;
  private readonly pick: Svf = new Svf();
  private readonly rumble: OnePole = new OnePole();
  private readonly sound: Block = new Block();

  constructor() {
    super({ gain: 1, limited: true }, { gain: 0.8 });
    for (let n = 0; n < STRINGS; n++) this.courses[n] = new Course();
  }

  reset(): void {
    for (let n = 0; n < STRINGS; n++) this.courses[n].awake = 0;
    this.newest = 0;
    this.pluckSamples = 0;
    this.pick.reset();
    this.rumble.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const brightness = accented(controls.timbre * controls.timbre, controls);
    const sustain = accented(controls.morph, controls);
    this.excite(controls, aux, brightness);
    if (controls.rise >= 0 || (!controls.triggered && this.courses[this.newest].awake === 0)) this.takeNextString();
    this.courses[this.newest].frequency = controls.frequency;

    // At the top of `morph` the low-pass moves out of the way, and the string rings on.
    const octaves = lesser(1 + 5 * sustain * sustain + 2 * brightness, 7) + 120 * greater(sustain - 0.95, 0);
    const cutoffRatio = exp2(octaves);
    const buzz = greater(1 - controls.harmonics / 0.24, 0);
    const stiffness = greater(controls.harmonics - 0.26, 0) / 0.74;
    const looseness = greater(5 * controls.harmonics - 4, 0);
    const sound = this.sound;
    out.fill(0);
    for (let n = 0; n < STRINGS; n++) {
      const course = this.courses[n];
      if (course.awake === 0) continue;
      if (n === this.newest) {
        // The loop would keep a pluck's offset going as a slow wobble.
        this.rumble.tune(0.15 * controls.frequency);
        this.rumble.highPass(aux, sound);
      } else sound.fill(0);
      course.string.tune(course.frequency, cutoffRatio, stiffness);
      course.string.process(sound, sound, buzz * buzz, 0.006 * looseness * looseness * controls.random.bipolar());
      course.gain.advance();
      sound.multiply(sound, course.gain);
      out.add(sound);
      course.awake = sound.peak > SILENCE ? blocksIn(SILENT_SECONDS) : course.awake - 1;
    }
  }

  private takeNextString(): void {
    this.newest = (this.newest + 1) % STRINGS;
    const course = this.courses[this.newest];
    course.string.reset();
    course.gain.moveTo(1, 0);
    course.awake = blocksIn(SILENT_SECONDS);
    this.courses[(this.newest + 1) % STRINGS].gain.moveTo(0, blocksIn(DAMPING_SECONDS));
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
