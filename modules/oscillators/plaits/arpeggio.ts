import { Random } from "../../dsp/random";
import { CHORD_NOTES, Chord } from "./voicing";

enum Direction {
  Up,
  Down,
  UpAndDown,
  Random,
}

/** Each direction comes over one, two and four octaves. */
const SPANS: i32 = 3;
export const PATTERNS: i32 = 4 * SPANS;

/** Steps through a chord. */
export class Arpeggio {
  /** Of the present step: which of the chord's notes, and how many octaves up. */
  note: i32 = 0;
  octave: i32 = 0;
  private rung: i32 = -1;
  private rising: bool = true;
  /** The chord's notes, without those that only double another. */
  private readonly notes: StaticArray<i32> = new StaticArray<i32>(CHORD_NOTES);

  reset(): void {
    this.note = 0;
    this.octave = 0;
    this.rung = -1;
    this.rising = true;
  }

  step(chord: Chord, pattern: i32, random: Random): void {
    const count = this.listNotes(chord);
    const rungs = count << (pattern % SPANS);
    this.rung = this.next(pattern / SPANS, rungs, random) % rungs;
    this.note = this.notes[this.rung % count];
    this.octave = this.rung / count;
  }

  private next(direction: Direction, rungs: i32, random: Random): i32 {
    const rung = min(this.rung, rungs - 1);
    if (direction === Direction.Up) return rung + 1;
    if (direction === Direction.Down) return max(rung, 0) + rungs - 1;
    // Any note but the one just played.
    if (direction === Direction.Random) return rung + 1 + random.below(rungs - 1);
    if (rung <= 0 || rung === rungs - 1) this.rising = rung <= 0;
    return this.rising ? rung + 1 : rung - 1;
  }

  private listNotes(chord: Chord): i32 {
    let count = 0;
    let seen = 0;
    for (let note = 0; note < CHORD_NOTES; note++) {
      const pitchClass = 1 << (i32(nearest(chord.semitones(note))) % 12);
      if (!(seen & pitchClass)) this.notes[count++] = note;
      seen |= pitchClass;
    }
    return count;
  }
}
