// A scale is twelve bits, one a semitone, with the root in the lowest.

/** Plutchik's eight. Each has the scale of the same index. */
export const EMOTIONS: string[] = ["joy", "trust", "fear", "surprise", "sadness", "disgust", "anger", "anticipation"];

export const SCALE_NAMES: string[] = [
  "lydian",
  "major-pentatonic",
  "phrygian",
  "whole-tone",
  "aeolian",
  "in",
  "harmonic-minor",
  "dorian",
  "ionian",
  "mixolydian",
  "diminished",
  "chromatic",
];

const SCALES: StaticArray<u16> = [
  0b1010_1101_0101, // 0 2 4 6 7 9 11
  0b0010_1001_0101, // 0 2 4 7 9
  0b0101_1010_1011, // 0 1 3 5 7 8 10
  0b0101_0101_0101, // 0 2 4 6 8 10
  0b0101_1010_1101, // 0 2 3 5 7 8 10
  0b0001_1010_0011, // 0 1 5 7 8
  0b1001_1010_1101, // 0 2 3 5 7 8 11
  0b0110_1010_1101, // 0 2 3 5 7 9 10
  0b1010_1011_0101, // 0 2 4 5 7 9 11
  0b0110_1011_0101, // 0 2 4 5 7 9 10
  0b1011_0110_1101, // 0 2 3 5 6 8 9 11
  0b1111_1111_1111,
];

export const ROOT_NAMES: string[] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

/** From 0 to 11, for negative notes too. */
export function pitchClass(note: i32): i32 {
  const rest = note % 12;
  return rest < 0 ? rest + 12 : rest;
}

/** A scale moved to start on `root`, so that its lowest bit is C. */
export function scaleOn(index: i32, root: i32): u32 {
  const scale = u32(SCALES[index]);
  return ((scale << root) | (scale >>> (12 - root))) & 0xfff;
}

export function inScale(scale: u32, note: i32): bool {
  return ((scale >>> pitchClass(note)) & 1) !== 0;
}

/** The next note of the scale above `note`. */
export function noteAbove(scale: u32, note: i32): i32 {
  return note + 1 + i32(ctz((scale | (scale << 12)) >>> (pitchClass(note) + 1)));
}

export function noteBelow(scale: u32, note: i32): i32 {
  return note - 1 - i32(clz((scale | (scale << 12)) << (20 - pitchClass(note))));
}

/** Of two that are as near, the lower. */
export function nearestNote(scale: u32, pitch: f32): i32 {
  const above = noteAbove(scale, i32(floor(pitch)));
  const below = noteBelow(scale, above);
  return pitch - f32(below) <= f32(above) - pitch ? below : above;
}

/** The note of the same name as `note` that is nearest to `pitch`; of two, the lower. */
export function nearestOctave(note: i32, pitch: f32): i32 {
  return note + 12 * i32(ceil((pitch - f32(note)) / 12 - 0.5));
}
