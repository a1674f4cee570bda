// The note values that a rack's clock pulse can stand for, in the MIDI clock's 24 ticks to a quarter note.

export const DIVISIONS: string[] = [
  "bar",
  "half",
  "quarter",
  "eighth",
  "eighth-triplet",
  "sixteenth",
  "sixteenth-triplet",
  "thirty-second",
  "tick",
];
export const QUARTER: i32 = 2;

const TICKS: StaticArray<i32> = [96, 48, 24, 12, 8, 6, 4, 3, 1];

export function ticksIn(division: i32): i32 {
  return TICKS[division];
}

/** A tick's length in seconds, times the tempo in quarter notes a minute. */
export const TICK_SECONDS_AT_ONE_BPM: f32 = 2.5;
