import { Block } from "../../dsp/block";
import { Ensemble } from "../../dsp/ensemble";
import { Glide } from "../../dsp/glide";
import { exp2, lerp, lesser } from "../../dsp/math";
import { OutlineOscillator } from "../../dsp/outline";
import { Sketch } from "../../dsp/sketch";
import { SvfSweep, SweptSvf } from "../../dsp/swept-svf";
import { Controls, Engine, transposed } from "./engine";
import { OrganOutline } from "./organ-outline";
import { CHORD_NOTES, Chord, NOTE_GAIN } from "./voicing";

// biome-ignore format: one registration a line, from strings to hollow reeds
const REGISTRATIONS: StaticArray<f32> = [
  1, 0, 0, 0, 0, 0,
  0.5, 0, 0.5, 0, 0, 0,
  0.4, 0, 0.3, 0, 0.3, 0,
  0.35, 0, 0, 0.3, 0, 0.35,
  0.35, 0, 0, 0, 0, 0.65,
  0.15, 0, 0.2, 0, 0, 0.65,
  0, 0.2, 0, 0.1, 0.1, 0.6,
  0, 0.25, 0, 0.3, 0, 0.45,
  0, 0.4, 0, 0.35, 0, 0.25,
  0, 0.55, 0, 0.45, 0, 0,
  0, 1, 0, 0, 0, 0,
];

/** The depth of the chorus follows its knob this slowly, since moving a delay bends the pitch. */
const DEPTH_SHARE_PER_BLOCK: f32 = 0.01;

/** Two notes of the chord, and their filter. */
class Section {
  private readonly lower: OutlineOscillator = new OutlineOscillator();
  private readonly upper: OutlineOscillator = new OutlineOscillator();
  private readonly sketch: Sketch = new Sketch();
  private readonly cutoff: Glide = new Glide();
  private readonly damping: Block = new Block();
  private readonly sweep: SvfSweep = new SvfSweep();
  private readonly filter: SweptSvf = new SweptSvf();

  constructor(
    private readonly note: i32,
    private readonly cutoffRatio: f32,
  ) {}

  reset(): void {
    this.lower.reset();
    this.upper.reset();
    this.sketch.reset();
    this.filter.reset();
    this.damping.fill(1);
  }

  render(controls: Controls, chord: Chord, outline: OrganOutline, out: Block): void {
    const root = controls.frequency;
    this.lower.draw(this.sketch, outline, NOTE_GAIN, transposed(root, chord.semitones(this.note)));
    this.upper.draw(this.sketch, outline, NOTE_GAIN, transposed(root, chord.semitones(this.note + CHORD_NOTES / 2)));
    this.sketch.finish(out);
    this.cutoff.to(lesser(this.cutoffRatio * root * exp2(10 * controls.timbre), 0.45), controls.fresh);
    this.sweep.tune(this.cutoff, this.damping);
    this.filter.lowPass(out, out, this.sweep);
  }
}

/** A chord of organ voices through two filters and a chorus. `out` and `aux` are a stereo pair. */
export class StringMachine extends Engine {
  private readonly chord: Chord = new Chord();
  private readonly outline: OrganOutline = new OrganOutline(REGISTRATIONS);
  private readonly left: Section = new Section(0, 2.2);
  private readonly right: Section = new Section(1, 3.3);
  private readonly ensemble: Ensemble = new Ensemble();
  private readonly difference: Block = new Block();
  private depth: f32 = 0;

  constructor() {
    super({ gain: 0.8 }, { gain: 0.8 });
  }

  reset(): void {
    this.left.reset();
    this.right.reset();
    this.ensemble.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    this.chord.pick(controls);
    this.outline.register(controls.morph);
    this.left.render(controls, this.chord, this.outline, out);
    this.right.render(controls, this.chord, this.outline, aux);

    // Each side gets two parts of its own section to one of the other.
    this.difference.copy(aux);
    this.difference.add(out, -1);
    out.add(this.difference, 1.0 / 3);
    aux.add(this.difference, -1.0 / 3);

    const depth: f32 = 0.35 + 0.65 * controls.timbre;
    this.depth = controls.fresh ? depth : lerp(this.depth, depth, DEPTH_SHARE_PER_BLOCK);
    this.ensemble.process(out, aux, 2 * abs(controls.timbre - 0.5), this.depth, controls.fresh);
  }
}
