import { bitAt, dropFirstBit, firstBit } from "../../../dsp/bits";
import { Block } from "../../../dsp/block";
import { FmOperator } from "../../../dsp/fm-operator";
import { clamp, exp2, greater, lesser } from "../../../dsp/math";
import { BLOCK_SIZE, samplePeriod } from "../../../dsp/rate";
import { Controls } from "../engine";
import { OPERATORS } from "./algorithms";
import { Envelope } from "./envelope";
import { Lfo } from "./lfo";
import { Patch, SILENT_OCTAVES, STAGES } from "./patch";

/** An operator at full level swings the phase of another by two cycles each way. */
const FULL_GAIN: f32 = 2;
/** By the number of carriers: between adding their amplitudes and adding their powers. */
const MIX_GAINS: StaticArray<f32> = [0, 0.45, 0.29, 0.22, 0.18, 0.155, 0.14];
/** An operator is silent from here down (-90 dB). */
const QUIETEST_OCTAVES: f32 = SILENT_OCTAVES + 1;
const FADE_SECONDS: f32 = 0.01;
/** A gate this short is a trigger. It holds the key through the attack, within these limits, or pads would not sound. */
const TRIGGER_SECONDS: f32 = 0.012;
const SHORTEST_TAP_SECONDS: f32 = 0.1;
const LONGEST_TAP_SECONDS: f32 = 2;

enum Key {
  /** Untriggered: the envelopes stand still. */
  Frozen = 0,
  Held = 1,
  Tapped = 2,
  Released = 3,
}

class Slot {
  readonly operator: FmOperator = new FmOperator();
  readonly envelope: Envelope = new Envelope(false);
  /** What the note and the velocity make of the patch's level and rates. */
  level: f32 = 0;
  pace: f32 = 1;
}

/** One note of a six-operator patch. */
export class FmVoice {
  sounding: bool = false;
  private key: Key = Key.Released;
  private readonly slots: StaticArray<Slot> = new StaticArray<Slot>(OPERATORS);
  private readonly pitchEnvelope: Envelope = new Envelope(true);
  private readonly lfo: Lfo = new Lfo();
  /** How the operators' gains move within a block: from the sample of the strike, in a note's first. */
  private readonly curve: Block = new Block();
  private onset: i32 = 0;
  private age: f32 = 0;
  private frequency: f32 = 0;
  private note: f32 = 0;
  private accent: f32 = 0;
  private fade: f32 = 0;
  private fadeTarget: f32 = 0;

  constructor(public patch: Patch) {
    for (let n = 0; n < OPERATORS; n++) this.slots[n] = new Slot();
  }

  get droning(): bool {
    return this.sounding && this.key === Key.Frozen && this.fadeTarget > 0;
  }

  start(patch: Patch, controls: Controls): void {
    this.patch = patch;
    this.sounding = true;
    this.key = controls.triggered ? Key.Held : Key.Frozen;
    this.onset = max(controls.rise, 0);
    this.age = 0;
    this.fade = controls.triggered ? 1 : 0;
    this.fadeTarget = 1;
    this.note = NaN;
    this.follow(controls);
    this.lfo.start(patch, controls.random);
    this.startEnvelopes();
    for (let n = 0; n < OPERATORS; n++) {
      const operator = patch.operators[n];
      const lead = f32(this.onset) * (this.frequency * operator.ratio + operator.fixedHz * samplePeriod);
      this.slots[n].operator.reset(patch.syncsOperators ? -lead : controls.random.uniform());
    }
  }

  /** Takes the pitch, and while the key is down, the velocity. Only the newest note does. */
  follow(controls: Controls): void {
    const accent = this.key <= Key.Held ? controls.accent : this.accent;
    if (controls.note === this.note && accent === this.accent) return;
    const patch = this.patch;
    this.note = controls.note;
    this.accent = accent;
    this.frequency = controls.frequency * exp2(patch.transposeSemitones / 12);
    const note = controls.note + patch.transposeSemitones;
    // Zero at an accent of 0.8.
    const velocityOctaves: f32 = 1.98 * sqrt(sqrt(accent)) - 1.873;
    for (let n = 0; n < OPERATORS; n++) {
      const operator = patch.operators[n];
      const distance = note - operator.breakNote;
      const scaled = operator.level + (distance < 0 ? operator.below : operator.above).octavesAt(abs(distance));
      this.slots[n].level = lesser(scaled, 0) + operator.velocity * velocityOctaves;
      this.slots[n].pace = exp2((operator.rateScaling * clamp(note / 3 - 7, 0, 31)) / 32);
    }
  }

  letGo(): void {
    if (this.key === Key.Frozen) this.dismiss();
    else if (this.key !== Key.Held) return;
    else if (this.age < TRIGGER_SECONDS) this.key = Key.Tapped;
    else this.release();
  }

  /** Fades out, to be free for another note. */
  dismiss(): void {
    this.fadeTarget = 0;
  }

  /** Adds one block to `out`. */
  render(controls: Controls, out: Block): void {
    const patch = this.patch;
    const samples = BLOCK_SIZE - this.onset;
    const seconds = f32(samples) * samplePeriod;
    this.curve.ramp(-f32(this.onset) / f32(samples), 1);
    if (this.onset > 0) this.curve.scaleWithin(this.curve, 1, 0, 1);
    this.onset = 0;
    this.age += seconds;
    this.fade += clamp(this.fadeTarget - this.fade, -seconds / FADE_SECONDS, seconds / FADE_SECONDS);
    this.advanceEnvelopes(controls.morph, seconds);

    const lfo = this.lfo;
    lfo.advance(patch, seconds, this.age, controls.random);
    const frequency = this.frequency * exp2(this.pitchEnvelope.level + patch.vibratoOctaves * lfo.depth * lfo.value);
    const dip: f32 = lfo.depth * (0.5 - 0.5 * lfo.value);
    const brightness: f32 = 4 * controls.timbre - 2;
    const carriers = patch.algorithm.carriers;
    let heard = false;
    for (let n = 0; n < OPERATORS; n++) {
      const slot = this.slots[n];
      const operator = patch.operators[n];
      const isCarrier = bitAt(carriers, n);
      const own = lesser(frequency * operator.ratio + operator.fixedHz * samplePeriod, 0.5);
      const level = slot.level + slot.envelope.level;
      const moved = level - operator.tremolo * dip + (isCarrier ? 0 : brightness);
      // An operator fades as it nears Nyquist.
      const reach = lesser(10 - 20 * own, 1) * (isCarrier ? this.fade : 1);
      slot.operator.advance(own, level > QUIETEST_OCTAVES ? FULL_GAIN * reach * exp2(lesser(moved, 1)) : 0, this.curve);
      if (isCarrier && level > QUIETEST_OCTAVES) heard = true;
    }
    this.connect(out);
    if (this.fade === 0 || (!heard && this.key === Key.Released)) this.sounding = false;
  }

  private connect(out: Block): void {
    const slots = this.slots;
    const algorithm = this.patch.algorithm;
    const looped = algorithm.feedbackTo;
    if (this.patch.feedback > 0 && slots[looped].operator.gain > 0) {
      const second = algorithm.feedbackFrom < looped ? slots[looped - 1].operator : null;
      const third = algorithm.feedbackFrom < looped - 1 ? slots[looped - 2].operator : null;
      slots[looped].operator.feedBack(this.patch.feedback, second, third);
    }
    const mixGain = MIX_GAINS[popcnt(algorithm.carriers)];
    for (let n = OPERATORS - 1; n >= 0; n--) {
      const operator = slots[n].operator;
      for (let left = algorithm.modulators[n]; left; left = dropFirstBit(left))
        operator.add(slots[firstBit(left)].operator);
      operator.sound();
      if (bitAt(algorithm.carriers, n)) out.add(operator, mixGain);
    }
  }

  private startEnvelopes(): void {
    const patch = this.patch;
    this.pitchEnvelope.start(patch.pitchEnvelope, patch.startOctaves);
    for (let n = 0; n < OPERATORS; n++) {
      const shape = patch.operators[n].envelope;
      this.slots[n].envelope.start(shape, shape.targets[STAGES - 1]);
    }
  }

  private release(): void {
    this.key = Key.Released;
    this.pitchEnvelope.release(this.patch.pitchEnvelope);
    for (let n = 0; n < OPERATORS; n++) this.slots[n].envelope.release(this.patch.operators[n].envelope);
  }

  private advanceEnvelopes(morph: f32, seconds: f32): void {
    const patch = this.patch;
    let elapsed = seconds * exp2(this.key === Key.Released ? -8 * abs<f32>(morph - 0.3) : 4 - 8 * morph);
    if (this.key === Key.Frozen) {
      // Even at the bottom of the knob, a fast attack is over.
      elapsed = greater(1.5 * morph, 0.005);
      this.startEnvelopes();
    }
    this.pitchEnvelope.advance(patch.pitchEnvelope, elapsed);
    let attacking = false;
    for (let n = 0; n < OPERATORS; n++) {
      const slot = this.slots[n];
      slot.envelope.advance(patch.operators[n].envelope, elapsed * slot.pace);
      if (slot.envelope.attacking && bitAt(patch.algorithm.carriers, n)) attacking = true;
    }
    if (this.key === Key.Tapped && this.age > (attacking ? LONGEST_TAP_SECONDS : SHORTEST_TAP_SECONDS)) this.release();
  }
}
