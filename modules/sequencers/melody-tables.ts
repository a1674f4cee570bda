/** The most notes in the scale of an emotion. */
export const DEGREES: i32 = 7;

/**
 * For each emotion, a row for each degree of its scale, with the weight of each degree as the next note. Every row has
 * one greatest weight; following those gives the phrase named above the table, in semitones from the root.
 */
// biome-ignore format: a line is a row
const WEIGHTS: StaticArray<u8> = [
  // Joy climbs through the raised fourth, and orbits the root and the major seventh: 0 4 6 7 11.
   2,  4, 10,  2,  5,  2,  9,
  10,  1,  6,  2,  2,  1,  7,
   7,  3,  1,  9,  5,  1,  6,
   4,  1,  3,  1, 10,  2,  6,
   8,  1,  3,  3,  1,  5, 10,
   6,  1,  1,  1,  3,  1, 12,
  16,  3,  1,  1,  3,  4,  2,
  // Trust moves to its neighbours, and walks down to the root like a folk tune: 0 7 9 4 2.
   3,  7,  6,  9,  4,  0,  0,
  12,  2,  8,  3,  1,  0,  0,
   5, 10,  2,  8,  2,  0,  0,
   8,  2,  8,  3,  9,  0,  0,
   6,  1,  9,  8,  1,  0,  0,
   0,  0,  0,  0,  0,  0,  0,
   0,  0,  0,  0,  0,  0,  0,
  // Fear falls to the flat second from everywhere, and sits there: 0 1.
   3, 16,  2,  1,  2,  1,  3,
  10,  9,  3,  1,  1,  1,  1,
   2, 14,  1,  3,  1,  1,  1,
   1,  9,  7,  1,  3,  1,  1,
   1,  7,  1,  4,  1,  8,  1,
   1,  6,  1,  2,  9,  2,  1,
   4,  8,  1,  1,  1,  5,  1,
  // Surprise leaps by thirds and tritones, and has no home: 0 6 2 10 4 8.
   1,  2,  7, 10,  7,  2,  0,
   2,  1,  2,  7,  8, 10,  0,
   7,  2,  1,  2, 10,  8,  0,
   8, 10,  2,  1,  2,  7,  0,
  10,  8,  7,  2,  1,  2,  0,
   2,  7, 10,  7,  2,  1,  0,
   0,  0,  0,  0,  0,  0,  0,
  // Sadness sighs from the flat sixth, and sinks by step: 0 8 7 5 3 2.
   4,  2,  4,  1,  3,  9,  8,
  12,  2,  4,  1,  1,  1,  2,
   5, 12,  3,  3,  1,  1,  1,
   1,  3, 12,  2,  3,  1,  1,
   2,  1,  7, 10,  3,  4,  1,
   1,  1,  1,  3, 15,  2,  1,
   2,  1,  1,  1,  4, 12,  1,
  // Disgust creeps by a semitone, and recoils by a tritone: 0 1 7 8 5.
   2, 10,  2,  2,  6,  0,  0,
   7,  1,  3, 10,  2,  0,  0,
   7,  6,  1,  2,  4,  0,  0,
   1,  8,  3,  1, 10,  0,  0,
   2,  3,  9,  8,  1,  0,  0,
   0,  0,  0,  0,  0,  0,  0,
   0,  0,  0,  0,  0,  0,  0,
  // Anger hammers the root and the fifth, and tears across the augmented second: 0 7 8 11.
   9,  1,  4,  1, 10,  2,  5,
   4,  3,  7,  1,  2,  6,  2,
   9,  3,  5,  1,  3,  1,  6,
   2,  1,  3,  3,  5,  2,  8,
   6,  1,  2,  2,  8, 10,  2,
   1,  2,  1,  2,  6,  4, 12,
  11,  1,  2,  3,  1,  9,  4,
  // Anticipation rises by step, and steps over the root: 2 3 5 7 9 10.
   1, 10,  4,  6,  4,  1,  1,
   1,  3, 10,  6,  4,  1,  1,
   1,  3,  1, 12,  5,  2,  1,
   1,  2,  2,  2, 12,  6,  2,
   1,  3,  1,  3,  3, 12,  4,
   1,  4,  1,  1,  5,  3, 10,
   2, 10,  2,  1,  3,  6,  1,
];

export function transitionWeight(emotion: i32, from: i32, to: i32): f32 {
  return f32(WEIGHTS[(emotion * DEGREES + from) * DEGREES + to]);
}
