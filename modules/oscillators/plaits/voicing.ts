import { lesser } from "../../dsp/math";
import { Controls, HIGHEST_FREQUENCY, transposed } from "./engine";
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

/** Notes fade out as they near the highest frequency, where they would otherwise stick, out of tune. */
function headroomGain(frequency: f32): f32 {
  return lesser(4 * (1 - frequency / HIGHEST_FREQUENCY), 1);
}

/** The chord in the inversion that `timbre` picks: from two octaves down, each note in turn fades up an octave. */
export class Voicing {
  readonly chord: Chord = new Chord();
  readonly frequencies: StaticArray<f32> = new StaticArray<f32>(VOICES);
  readonly gains: StaticArray<f32> = new StaticArray<f32>(VOICES);
  readonly isRoot: StaticArray<bool> = new StaticArray<bool>(VOICES);

  pick(controls: Controls): void {
    this.chord.pick(controls);
    const place = controls.timbre * f32(INVERSIONS);
    const lowest = i32(place);
    const faded = place - f32(lowest);
    // A rung counts the chord's notes up through the octaves. A voice keeps its rung until that has faded out.
    for (let rung = lowest; rung < lowest + VOICES; rung++) {
      const voice = rung % VOICES;
      const note = rung % CHORD_NOTES;
      const frequency = transposed(controls.frequency, this.chord.semitones(note) + 12 * f32(rung / CHORD_NOTES - 2));
      const share: f32 = rung === lowest ? 1 - faded : rung === lowest + CHORD_NOTES ? faded : 1;
      this.frequencies[voice] = frequency;
      this.gains[voice] = NOTE_GAIN * share * headroomGain(frequency);
      this.isRoot[voice] = note === 0;
    }
  }
}
