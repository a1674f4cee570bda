import { lerp } from "../../dsp/math";
import { Outline } from "../../dsp/outline";

const OCTAVES: i32 = 3;
/** A registration is six weights that total 1: a saw and a square at the note, an octave up, and two octaves up. */
const STOPS: i32 = 2 * OCTAVES;
/** Half a cycle of the top octave. */
const SEGMENTS: i32 = 1 << OCTAVES;

/** The wave of a divide-down organ: saws and squares in three octaves, all locked to one phase. */
export class OrganOutline extends Outline {
  private place: f32 = -1;

  constructor(private readonly registrations: StaticArray<f32>) {
    super(SEGMENTS);
  }

  /** Blends through the registrations as `place` goes from 0 to 1. */
  register(place: f32): void {
    if (place === this.place) return;
    this.place = place;
    const registrations = this.registrations;
    const last = registrations.length / STOPS - 1;
    const below = min(i32(place * f32(last)), last - 1);
    const share = place * f32(last) - f32(below);

    for (let segment = 0; segment < SEGMENTS; segment++) {
      let from: f32 = 0;
      let rise: f32 = 0;
      for (let octave = 0, stop = below * STOPS; octave < OCTAVES; octave++, stop += 2) {
        const saw = lerp(registrations[stop], registrations[stop + STOPS], share);
        const square = lerp(registrations[stop + 1], registrations[stop + 1 + STOPS], share);
        const phase = f32((segment << octave) % SEGMENTS) / f32(SEGMENTS);
        from += saw * (2 * phase - 1) + (phase < 0.5 ? -square : square);
        rise += (saw * 2 * f32(i32(1) << octave)) / f32(SEGMENTS);
      }
      this.set(segment, f32(segment + 1) / f32(SEGMENTS), from, from + rise);
    }
  }
}
