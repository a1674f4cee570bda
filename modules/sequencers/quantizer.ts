import { About, Input, Module, Port, State, Stepped, TriggerOut } from "../core";
import { ALL_SAMPLES } from "../dsp/bits";
import { clamp } from "../dsp/math";
import { BLOCK_SIZE } from "../dsp/rate";
import { inScale, nearestNote, noteAbove, noteBelow, ROOT_NAMES, SCALE_NAMES, scaleOn } from "./scales";

/** How far past the midpoint the input must go, in semitones, so that noise on a jack cannot make it chatter. */
const HYSTERESIS: f32 = 0.15;
/** Far beyond any pitch; it keeps the arithmetic within whole numbers. */
const FARTHEST_NOTE: f32 = 1000;
const NO_NOTE: i32 = -2000;

export class Quantizer extends Module {
  private readonly input: Input = this.cvIn("in", "Pitch to snap", { max: 127, initial: 60, unit: "note", open: true });
  private readonly scale: Stepped = this.choice("scale", "The first eight are those of the emotions", SCALE_NAMES);
  private readonly root: Stepped = this.choice("root", "The note that the scale starts on", ROOT_NAMES);
  private readonly octave: Stepped = this.integer("octave", "Octaves to add", { min: -2, max: 2, unit: "oct" });
  private readonly transpose: Stepped = this.integer("transpose", "Semitones to add after snapping: a change of key", {
    min: -60,
    max: 60,
    unit: "st",
  });
  private readonly out: Port = this.cvOut("out", "The nearest note of the scale", {
    max: 127,
    unit: "note",
    open: true,
  });
  private readonly trigger: TriggerOut = this.triggerOut("trigger", "Fires as the note changes");

  /** The note held, and what `octave` and `transpose` added to it. */
  private readonly note: State<i32> = this.state<i32>("note", { min: NO_NOTE, max: -NO_NOTE, initial: NO_NOTE });
  private readonly shift: State<i32> = this.state<i32>("shift", { min: -84, max: 84 });

  about(): About {
    return { family: "sequencers", summary: "Snaps a pitch to the notes of a scale." };
  }

  process(): void {
    const input = this.input;
    const scale = scaleOn(this.scale.index, this.root.index);
    const shift = 12 * this.octave.index + this.transpose.index;
    let note = this.note.value;
    let sounding = note + this.shift.value;
    if (note === NO_NOTE || !inScale(scale, note)) note = snap(scale, input[0]);
    if (this.note.value === NO_NOTE) sounding = note + shift;

    let low = lowerEdge(scale, note);
    let high = upperEdge(scale, note);
    let changes: u32 = 0;
    if (!input.reaches(high) && input.reaches(low) === ALL_SAMPLES) {
      changes = u32(note + shift !== sounding);
      this.out.fill(f32(note + shift));
    } else {
      for (let i = 0; i < BLOCK_SIZE; i++) {
        if (input[i] < low || input[i] >= high) {
          note = snap(scale, input[i]);
          low = lowerEdge(scale, note);
          high = upperEdge(scale, note);
        }
        if (note + shift !== sounding) changes |= 1 << i;
        sounding = note + shift;
        this.out[i] = f32(sounding);
      }
    }
    this.note.value = note;
    this.shift.value = shift;
    this.trigger.fire(changes);
  }
}

function snap(scale: u32, pitch: f32): i32 {
  return nearestNote(scale, clamp(pitch, -FARTHEST_NOTE, FARTHEST_NOTE));
}

function lowerEdge(scale: u32, note: i32): f32 {
  return f32(note + noteBelow(scale, note)) / 2 - HYSTERESIS;
}

function upperEdge(scale: u32, note: i32): f32 {
  return f32(note + noteAbove(scale, note)) / 2 + HYSTERESIS;
}
