// The formulas of the wavetables. Every wave is a sum of sines that start together, so no blend of two goes hollow.
import { exp2, greater, lerp, sine } from "../../dsp/math";
import { scramble } from "../../dsp/random";

/** Waves along each side of a bank. */
export const SIDE: i32 = 8;

function isPrime(n: i32): bool {
  for (let factor = 2; factor * factor <= n; factor++) if (n % factor === 0) return false;
  return true;
}

/** Whether `n` is a power of two, or three or nine times one: octaves and fifths. */
function isOrganRank(n: i32): bool {
  const odd = n >> ctz(n);
  return odd === 1 || odd === 3 || odd === 9;
}

/** The strength of harmonic `n` in a family of tones, at its brightest. */
function familyLevel(family: i32, n: i32): f32 {
  const saw: f32 = 1 / f32(n);
  const root = sqrt(saw);
  switch (family) {
    case 0: // saw
      return saw;
    case 1: // square
      return n & 1 ? saw : 0;
    case 2: // a reed: a string plucked at a fifth of its length
      return saw * abs(sine(0.1 * f32(n))) * 1.7;
    case 3: // octaves
      return popcnt(n) === 1 ? sqrt(root) : 0;
    case 4: // full organ
      return isOrganRank(n) ? root : 0;
    case 5: // hollow and nasal: every third harmonic
      return n % 3 === 1 ? root * sqrt(root) : 0;
    case 6: // glass
      return isPrime(n) && n !== 2 ? root : 0;
    default: // a bar, whose partials go as the squares
      return sqrt(f32(n)) === floor(sqrt(f32(n))) ? sqrt(root) : 0;
  }
}

/** Bank 1: a row is a family of tones, and the column opens it from nearly a sine. */
export function organHarmonic(column: i32, row: i32, n: i32): f32 {
  const beyond = f32(n - 1) / (1.2 * exp2(0.8 * f32(column)));
  return familyLevel(row, n) / (1 + beyond * beyond * beyond);
}

function formant(n: i32, centre: f32, width: f32): f32 {
  const away = (f32(n) - centre) / width;
  const skirt: f32 = 1 + away * away;
  return 1 / (skirt * sqrt(skirt));
}

/** Bank 2: the vowels as a map, true at note 48. The column opens the mouth and the row brings the tongue forward. */
export function vowelHarmonic(column: i32, row: i32, n: i32): f32 {
  const first: f32 = 2 + 0.65 * f32(column);
  const second: f32 = 6 * exp2(0.235 * f32(row)) + 0.3 * f32(column);
  const upper: f32 = 0.2 * formant(n, second + 0.5 * (26 - second), 1.5) + 0.08 * formant(n, 28, 2.5);
  // Signs that flip like a chirp's spread the wave's energy over its cycle, and so lower its peak.
  const sign: f32 = (n * n) & 16 ? -1 : 1;
  return sign * (0.5 * formant(n, 1, 1) + formant(n, first, 1.1) + 0.6 * formant(n, second, 1.3) + upper);
}

function noiseAt(seed: i32): f32 {
  return f32(i32(scramble(seed + 1))) / 2147483648.0;
}

/**
 * Bank 3: a row is a digital technique, and the column pushes it further. The phase goes from 0 to 0.5; the rest of
 * the cycle is the mirror image.
 */
export function digitalSample(column: i32, row: i32, phase: f32): f32 {
  const amount = f32(column);
  const step = i32(phase * 64);
  switch (row) {
    case 0: // a folded sine
      return sine((0.3 + 0.3 * amount) * sine(phase));
    case 1: // FM at the octave
      return sine(phase + (0.15 + 0.17 * amount) * sine(2 * phase));
    case 2: // FM at the seventh harmonic
      return sine(phase + (0.06 + 0.09 * amount) * sine(7 * phase));
    case 3: // a synced sine, dying away
      return (1 - 2 * phase) * sine((2 + 2.3 * amount) * phase);
    case 4: // a chirp
      return sine(phase + (4 + 7 * amount) * phase * phase) * greater(sine(phase), 0);
    case 5: // a sine of ever fewer bits
      return nearest(sine(phase) * lerp(4, 0.6, amount / 7) + 0.3 * sine((3 + amount) * phase));
    case 6: // the bits of a counter, mixed
      return f32((step ^ (step * (2 * column + 3))) & 15) - 5;
    default: // frozen noise, ever finer
      return 0.4 + noiseAt(100 * column + i32(phase * (10 + 12 * amount)));
  }
}
