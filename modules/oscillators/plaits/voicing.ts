import { Controls, transposed } from "./engine";
import { Zones } from "./zones";

export const CHORD_NOTES: i32 = 4;
export const NOTE_GAIN: f32 = 0.25;
const CHORD_COUNT: i32 = 11;

/** In semitones. Doubled notes are a cent apart, to beat. */
// biome-ignore format: one chord a line
const CHORDS: StaticArray<f32> = [
  0, 0.01, 11.99, 12, // octave
  0, 7, 7.01, 12, // fifth
  0, 5, 7, 12, // sus4
  0, 3, 7, 12, // minor
  0, 3, 7, 10, // minor 7th
  0, 3, 10, 14, // minor 9th
  0, 3, 10, 17, // minor 11th
  0, 2, 9, 16, // 6/9
  0, 4, 11, 14, // major 9th
  0, 4, 7, 11, // major 7th
  0, 4, 7, 12, // major
];

/** The chord that `harmonics` picks. */
export class Chord {
  private readonly zones: Zones = new Zones(CHORD_COUNT);
  private first: i32 = 0;

  pick(controls: Controls): void {
    this.first = CHORD_NOTES * this.zones.at(controls.harmonics, controls.fresh);
  }

  semitones(note: i32): f32 {
    return CHORDS[this.first + note];
  }
}

/** One more than the notes, as one note is always on its way up an octave. */
export const VOICES: i32 = CHORD_NOTES + 1;
const INVERSIONS: i32 = 20;

/** The chord in the inversion that `timbre` picks: from two octaves down, each note in turn fades up an octave. */
export class Voicing {
  readonly chord: Chord = new Chord();
  /** Counting the chord's notes up through the octaves: the lowest that sounds, and how far it has faded. */
  private lowest: i32 = 0;
  private faded: f32 = 0;
  private root: f32 = 0;

  pick(controls: Controls): void {
    this.chord.pick(controls);
    const place = controls.timbre * f32(INVERSIONS);
    this.lowest = i32(place);
    this.faded = place - f32(this.lowest);
    this.root = controls.frequency;
  }

  frequency(voice: i32): f32 {
    const rung = this.rung(voice);
    return transposed(this.root, this.chord.semitones(rung % CHORD_NOTES) + 12 * f32(rung / CHORD_NOTES - 2));
  }

  gain(voice: i32): f32 {
    const above = this.rung(voice) - this.lowest;
    if (above === 0) return NOTE_GAIN * (1 - this.faded);
    return above === CHORD_NOTES ? NOTE_GAIN * this.faded : NOTE_GAIN;
  }

  isRoot(voice: i32): bool {
    return this.rung(voice) % CHORD_NOTES === 0;
  }

  /** A voice keeps its note for as long as that sounds, and takes a new one only when it has faded out. */
  private rung(voice: i32): i32 {
    return this.lowest + ((voice + VOICES * INVERSIONS - this.lowest) % VOICES);
  }
}
