import { About, Input, Module, Port, State, Stepped, TriggerOut } from "../core";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { EMOTIONS, nearestOctave, ROOT_NAMES } from "./scales";

const VOICES: i32 = 4;
const SEMITONES_A_SECOND: f64 = 1.25;
/** A voice that has yet to sound, and so starts on its note. */
const UNPLACED: f64 = -100;

/** For each emotion, the three notes of its scale that join the root. */
// biome-ignore format: a row a chord
const CHORDS: StaticArray<u8> = [
  4, 7, 11, // joy: major seventh
  4, 7, 9, // trust: major sixth
  1, 5, 7, // fear: suspended, with the flat second
  4, 8, 10, // surprise: augmented seventh
  3, 7, 10, // sadness: minor seventh
  1, 7, 8, // disgust: a semitone against both root and fifth
  3, 7, 11, // anger: minor, with a major seventh
  5, 7, 10, // anticipation: suspended seventh
];

export class PolyDrone extends Module {
  private readonly root: Stepped = this.choice("root", "The chord's root", ROOT_NAMES);
  private readonly emotion: Stepped = this.choice("emotion_index", "Picks the chord", EMOTIONS);
  private readonly spread: Input = this.param("spread", "Width of the voicing", { max: 2, initial: 1, unit: "oct" });
  private readonly rate: Input = this.param("rate", "Speed of the glide: 1 is 1.25 semitones a second, 0 holds", {
    initial: 0.2,
    taper: "square",
  });
  private readonly base: Stepped = this.integer("base", "The voicing starts near this note", {
    min: 24,
    max: 84,
    initial: 48,
    unit: "note",
  });
  private readonly transpose: Stepped = this.integer("transpose", "Moves every voice at once, with no glide", {
    min: -60,
    max: 60,
    unit: "st",
  });
  private readonly outs: Port[] = [this.voiceOut(1), this.voiceOut(2), this.voiceOut(3), this.voiceOut(4)];
  private readonly trigger: TriggerOut = this.triggerOut("trigger", "Fires as any voice reaches another semitone");

  private readonly pitches: State<f64>[] = [this.pitch(1), this.pitch(2), this.pitch(3), this.pitch(4)];
  private readonly shift: State<i32> = this.state<i32>("shift", { min: -60, max: 60 });
  /** The voicing, from the lowest note up, and the settings that it was worked out for. */
  private readonly goals: StaticArray<i32> = new StaticArray<i32>(VOICES);
  private voicedFor: i32 = -1;

  about(): About {
    return { family: "sequencers", summary: "Four pitches that glide from chord to chord by the shortest way." };
  }

  process(): void {
    const width = i32(nearest(this.spread.value * 12));
    const settings = (width << 16) | (this.base.index << 8) | (this.emotion.index << 4) | this.root.index;
    if (settings !== this.voicedFor) this.voice(f32(width));
    this.voicedFor = settings;

    const shift = this.transpose.index;
    const stride = (SEMITONES_A_SECOND * this.rate.value * f64(BLOCK_SIZE)) / sampleRate;
    let arrivals = u32(shift !== this.shift.value && this.pitches[0].value !== UNPLACED);
    for (let v = 0; v < VOICES; v++) {
      const goal = f64(this.goals[v]);
      const from = this.pitches[v].value === UNPLACED ? goal : this.pitches[v].value;
      let to = from;
      // A voice stops on each semitone for the rest of the block, so that it is in tune when the trigger fires.
      if (goal > from) to = min(from + stride, floor(from) + 1);
      else if (goal < from) to = max(from - stride, ceil(from) - 1);
      if (to !== from && to === floor(to)) arrivals |= 1 << (BLOCK_SIZE - 1);
      this.pitches[v].value = to;
      this.outs[v].ramp(f32(from + shift), f32(to + shift));
    }
    this.shift.value = shift;
    this.trigger.fire(arrivals);
  }

  /**
   * Puts the root by the base, and the other notes as near as they go to even steps over the width. Those places do not
   * depend on the chord, so each chord comes in the inversion closest to the last.
   */
  private voice(width: f32): void {
    const goals = this.goals;
    const base = f32(this.base.index);
    goals[0] = nearestOctave(this.root.index, base);
    let least = f32.MAX_VALUE;
    let best = 0;
    for (let order = 0; order < 6; order++) {
      const miss = this.place(order, base, width);
      if (miss >= least) continue;
      least = miss;
      best = order;
    }
    this.place(best, base, width);
    // Voices that keep their order make the least total movement.
    for (let v = 1; v < VOICES; v++) {
      for (let below = v; below > 0 && goals[below - 1] > goals[below]; below--) {
        const higher = goals[below - 1];
        goals[below - 1] = goals[below];
        goals[below] = higher;
      }
    }
  }

  /** Places the upper three notes in one of their six orders, and returns how far they are from their places. */
  private place(order: i32, base: f32, width: f32): f32 {
    let miss: f32 = 0;
    for (let v = 1; v < VOICES; v++) {
      const tone = (order + (order < 3 ? v : 2 * v)) % 3;
      const place = base + (width * f32(v)) / f32(VOICES - 1);
      this.goals[v] = nearestOctave(this.root.index + CHORDS[3 * this.emotion.index + tone], place);
      const distance = f32(this.goals[v]) - place;
      miss += distance * distance;
    }
    return miss;
  }

  private voiceOut(voice: i32): Port {
    return this.cvOut(`out_${voice}`, `Pitch of voice ${voice}, from the lowest`, {
      max: 127,
      unit: "note",
      open: true,
    });
  }

  private pitch(voice: i32): State<f64> {
    return this.state<f64>(`pitch_${voice}`, { min: UNPLACED, max: 127, initial: UNPLACED });
  }
}
