import { Block } from "../../dsp/block";
import { addHarmonics, HarmonicWave } from "../../dsp/harmonic-wave";
import { cosine, greater, lesser, sine } from "../../dsp/math";
import { BLOCK_SIZE } from "../../dsp/rate";
import { Row } from "../../dsp/row";
import { digitalSample, organHarmonic, SIDE, vowelHarmonic } from "./wave-recipes";

export const WAVE_HARMONICS: i32 = 64;

export enum Bank {
  Organ,
  Vowel,
  Digital,
  /** Waves of the other three, out of order. */
  Shuffled,
}

const BANK_WAVES: i32 = SIDE * SIDE;
const WAVES: i32 = Bank.Shuffled * BANK_WAVES;
/** Shares no factor with the number of waves, and lands in another bank at nearly every step. */
const SHUFFLE_STRIDE: i32 = 77;

/** Points in half a cycle, for going between a wave and its harmonics. */
const POINTS: i32 = 128;
/** Waves are made equally loud, as far as their peaks allow. */
const LOUDNESS: f32 = 0.6;
const HIGHEST_PEAK: f32 = 1.35;

/** Every wave of the wavetables, as the amplitudes of its harmonics. */
export class WaveBanks {
  private readonly waves: Row[] = [];

  constructor() {
    const basis = analysisBasis();
    const player = new HarmonicWave(WAVE_HARMONICS);
    for (let index = 0; index < WAVES; index++) {
      const bank = index / BANK_WAVES;
      const column = index % SIDE;
      const row = (index % BANK_WAVES) / SIDE;
      const wave = new Row(WAVE_HARMONICS);
      if (bank === Bank.Digital) {
        for (let i = 0; i < POINTS; i++)
          addHarmonics(wave, basis[i], digitalSample(column, row, phaseOf(i)), WAVE_HARMONICS);
      } else {
        for (let n = 1; n <= WAVE_HARMONICS; n++) {
          wave[n - 1] = bank === Bank.Organ ? organHarmonic(column, row, n) : vowelHarmonic(column, row, n);
        }
      }
      normalize(wave, player);
      this.waves.push(wave);
    }
  }

  wave(bank: Bank, column: i32, row: i32): Row {
    const index = bank * BANK_WAVES + row * SIDE + column;
    return this.waves[bank === Bank.Shuffled ? (index * SHUFFLE_STRIDE) % WAVES : index];
  }
}

function phaseOf(point: i32): f32 {
  return (f32(point) + 0.5) / f32(POINTS * 2);
}

/** What each point of a half cycle adds to each harmonic. The top ones are eased, so that edges do not ring. */
function analysisBasis(): Row[] {
  const basis: Row[] = [];
  for (let i = 0; i < POINTS; i++) {
    const row = new Row(WAVE_HARMONICS);
    for (let n = 1; n <= WAVE_HARMONICS; n++) row[n - 1] = sine(f32(n) * phaseOf(i)) * cosine(f32(n) / 280);
    basis.push(row);
  }
  return basis;
}

function normalize(wave: Row, player: HarmonicWave): void {
  const samples = new Block();
  let peak: f32 = 0;
  for (let start = 0; start < POINTS; start += BLOCK_SIZE) {
    samples.ramp(phaseOf(start - 1), phaseOf(start + BLOCK_SIZE - 1));
    player.render(samples, samples, wave, 0, true);
    peak = greater(peak, samples.peak);
  }
  let power: f32 = 0;
  for (let i = 0; i < WAVE_HARMONICS; i++) power += 0.5 * wave[i] * wave[i];
  wave.scale(wave, WAVE_HARMONICS, lesser(LOUDNESS / sqrt(power), HIGHEST_PEAK / peak));
}

let shared: WaveBanks | null = null;

export function waveBanks(): WaveBanks {
  if (!shared) shared = new WaveBanks();
  return shared as WaveBanks;
}
