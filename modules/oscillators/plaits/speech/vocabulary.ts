import { clamp, lerp, lesser } from "../../../dsp/math";
import { TableReader } from "../table-reader";
import { FORMANTS, readPhoneme, Sound } from "./phonemes";
import { WORD_BANKS } from "./words";

/** The stressed vowel is drawn out, and so is the end of a word. */
const STRESS_STRETCH: f32 = 1.25;
const FINAL_STRETCH: f32 = 1.3;
/** The source changes faster than the mouth does. */
const SOURCE_CHANGE_SECONDS: f32 = 0.012;
const FADE_OUT_SECONDS: f32 = 0.06;

/** The state of the mouth and of what drives it, at one moment. */
export class Frame {
  readonly formantsHz: StaticArray<f32> = new StaticArray<f32>(FORMANTS);
  blur: f32 = 1;
  peakHz: f32 = 0;
  peakWidthHz: f32 = 0;
  voice: f32 = 0;
  noise: f32 = 0;
  /** How far the intonation takes the pitch from the note. */
  semitones: f32 = 0;

  blendFormants(from: Sound, to: Sound, amount: f32): void {
    for (let n = 0; n < FORMANTS; n++) this.formantsHz[n] = lerp(from.formantsHz[n], to.formantsHz[n], amount);
  }

  blendSource(from: Sound, to: Sound, amount: f32): void {
    this.blur = lerp(from.blur, to.blur, amount);
    this.peakHz = lerp(from.peakHz, to.peakHz, amount);
    this.peakWidthHz = lerp(from.peakWidthHz, to.peakWidthHz, amount);
    this.voice = lerp(from.voice, to.voice, amount);
    this.noise = lerp(from.noise, to.noise, amount);
  }

  /** A point along a row of vowels, from 0 to 1. */
  sweep(vowels: Sound[], position: f32): void {
    const place = position * f32(vowels.length - 1);
    const n = min(i32(place), vowels.length - 2);
    this.blendFormants(vowels[n], vowels[n + 1], place - f32(n));
    this.blendSource(vowels[n], vowels[n + 1], place - f32(n));
    this.semitones = 0;
  }
}

/** Synthesis by rule: sounds in a row, with the formants moving in straight lines from each to the next. */
export class Word {
  private readonly sounds: Sound[] = [];
  /** When each sound ends. */
  private readonly ends: f32[] = [];
  private stressSeconds: f32 = 0;
  seconds: f32 = 0;

  constructor(spelling: TableReader) {
    const sounds = this.sounds;
    while (!spelling.take(".")) {
      const stressed = spelling.take("'");
      readPhoneme(spelling, sounds);
      // A word starts as it is struck, not with a closed mouth.
      if (sounds[0].silent) sounds.shift();
      if (stressed) this.stressSeconds = this.seconds + 0.05;
      for (let n = this.ends.length; n < sounds.length; n++) {
        this.seconds += sounds[n].seconds * (stressed ? STRESS_STRETCH : 1);
        this.ends.push(this.seconds);
      }
    }
    this.seconds += (FINAL_STRETCH - 1) * sounds[sounds.length - 1].seconds;
    this.ends[sounds.length - 1] = this.seconds;
  }

  /** The frame at a time within it. A `held` one is to be listened to at length, so it is never silent. */
  read(seconds: f32, held: bool, frame: Frame): void {
    const sounds = this.sounds;
    const last = sounds.length - 1;
    let n = 0;
    while (n < last && (this.ends[n] <= seconds || (held && sounds[n].silent))) n++;
    const since = seconds - (n > 0 ? this.ends[n - 1] : 0);
    const until = this.ends[n] - seconds;

    // Each change of formants takes the end of one sound and the start of the next.
    const entering = since < until;
    const from = this.mouthOf(entering ? max(n - 1, 0) : n);
    const to = this.mouthOf(entering ? n : min(n + 1, last));
    const moved = from.glideSeconds + (entering ? since : -until);
    frame.blendFormants(from, to, clamp(moved / (from.glideSeconds + to.glideSeconds + 1e-6), 0, 1));

    const changeSeconds = lesser(SOURCE_CHANGE_SECONDS, 0.2 * sounds[n].seconds);
    frame.blendSource(sounds[max(n - 1, 0)], sounds[n], held ? 1 : lesser(since / changeSeconds, 1));
    if (!held) {
      const fade = clamp((this.seconds - seconds) / FADE_OUT_SECONDS, 0, 1);
      frame.voice *= fade;
      frame.noise *= fade;
    }
    // As in a statement, the pitch rises to the stress and falls from there.
    const fromStress = seconds - this.stressSeconds;
    const fall = lesser(fromStress / (this.seconds - this.stressSeconds), 1);
    frame.semitones = fromStress < 0 ? 4 + 16 * fromStress : 4 - 10 * fall;
  }

  /** The sound whose formants sound `n` has: a breath takes those of what follows, or failing that, precedes it. */
  private mouthOf(n: i32): Sound {
    const sounds = this.sounds;
    return sounds[n].formantsHz[0] > 0 ? sounds[n] : sounds[n + 1 < sounds.length ? n + 1 : n - 1];
  }
}

const banks: Word[][] = [];

/** The banks of words, which every instance shares. Control thread only. */
export function vocabulary(): Word[][] {
  for (let n = banks.length; n < WORD_BANKS.length; n++) {
    const words: Word[] = [];
    for (const spelling = new TableReader(WORD_BANKS[n]); !spelling.done; ) words.push(new Word(spelling));
    banks.push(words);
  }
  return banks;
}
