import { Block } from "../../dsp/block";
import { exp, exp2, flush, lesser } from "../../dsp/math";
import { ClassicOutline, Outline, OutlineOscillator, PULSE } from "../../dsp/outline";
import { BLOCK_SIZE, samplePeriod } from "../../dsp/rate";
import { Sketch } from "../../dsp/sketch";
import { Arpeggio, PATTERNS } from "./arpeggio";
import { Controls, Engine, HIGHEST_FREQUENCY, TIMBRE_AMOUNT, transposed } from "./engine";
import { VOICES, Voicing } from "./voicing";
import { Zones } from "./zones";

const BASS_LEVELS: i32 = 16;

/** The four-bit triangle of a games console. */
function steppedTriangle(): Outline {
  const outline = new Outline(2 * BASS_LEVELS);
  for (let step = 0; step < outline.segments; step++) {
    const level: f32 = (2 * f32(min(step, outline.segments - 1 - step))) / f32(BASS_LEVELS - 1) - 1;
    outline.set(step, f32(step + 1) / f32(outline.segments), level, level);
  }
  return outline;
}

/** Hard-synced squares over a stepped bass: a chord, or an arpeggio when triggered. */
export class Chiptune extends Engine {
  private readonly voicing: Voicing = new Voicing();
  private readonly patterns: Zones = new Zones(PATTERNS);
  private readonly arpeggio: Arpeggio = new Arpeggio();
  private readonly square: ClassicOutline = new ClassicOutline();
  private readonly triangle: Outline = steppedTriangle();
  private readonly voices: OutlineOscillator[] = [];
  private readonly bass: OutlineOscillator = new OutlineOscillator();
  private readonly outSketch: Sketch = new Sketch();
  private readonly auxSketch: Sketch = new Sketch();
  private readonly outEnvelope: Block = new Block();
  private readonly auxEnvelope: Block = new Block();

  constructor() {
    super({ gain: 0.5, lopsided: true }, { gain: 0.5 });
    for (let voice = 0; voice < VOICES; voice++) this.voices.push(new OutlineOscillator());
    this.square.shape(PULSE, 0.5);
  }

  reset(): void {
    for (let voice = 0; voice < VOICES; voice++) this.voices[voice].reset();
    this.bass.reset();
    this.arpeggio.reset();
    this.outSketch.reset();
    this.auxSketch.reset();
    this.outEnvelope.fill(0);
    this.auxEnvelope.fill(0);
  }

  hasOwnEnvelope(controls: Controls): bool {
    return controls.triggered;
  }

  takenAmounts(controls: Controls): i32 {
    return controls.triggered ? TIMBRE_AMOUNT : 0;
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const voicing = this.voicing;
    const arpeggio = this.arpeggio;
    const past: f32 = controls.morph - 0.5;
    const sync: f32 = past < 0 ? 1 + 0.98 * past : 1 + 16 * past * past;
    const pattern = this.patterns.at(controls.timbre, controls.fresh);
    voicing.pick(controls);

    if (controls.triggered) {
      if (controls.rise >= 0) arpeggio.step(voicing.chord, pattern, controls.random);
      const semitones = voicing.chord.semitones(arpeggio.note) + 12 * f32(arpeggio.octave);
      this.drawSquare(0, 1, transposed(controls.frequency, semitones), sync);
    } else {
      arpeggio.reset();
      for (let voice = 0; voice < VOICES; voice++) {
        // Opposite polarities cancel most of the DC that sync leaves.
        const gain = voicing.gains[voice];
        if (gain > 0) this.drawSquare(voice, voice & 1 ? -gain : gain, voicing.frequencies[voice], sync);
      }
    }
    this.outSketch.finish(out);
    this.shapeNote(controls, out, this.outEnvelope, abs(controls.timbreAmount));

    if (controls.wantsAux) {
      this.bass.draw(this.auxSketch, this.triangle, 1, transposed(controls.frequency, 12 * f32(arpeggio.octave - 1)));
      this.auxSketch.finish(aux);
    }
    // A negative amount lets the bass sustain.
    this.shapeNote(controls, aux, this.auxEnvelope, controls.timbreAmount);
  }

  private drawSquare(voice: i32, gain: f32, frequency: f32, sync: f32): void {
    this.voices[voice].draw(this.outSketch, this.square, gain, lesser(sync * frequency, HIGHEST_FREQUENCY), frequency);
  }

  private shapeNote(controls: Controls, signal: Block, envelope: Block, decay: f32): void {
    const from = envelope.value;
    if (!controls.triggered) envelope.ramp(controls.fresh ? 1 : from, 1);
    else {
      const perSecond: f32 = decay > 0 ? 2 * decay * exp2(5 * decay) : 0;
      envelope.ramp(from, flush(from * exp(-perSecond * f32(BLOCK_SIZE) * samplePeriod)));
      for (let i = controls.rise; i >= 0 && i < BLOCK_SIZE; i++) envelope[i] = 1;
    }
    signal.multiply(signal, envelope);
  }
}
