import { Block } from "../../dsp/block";
import { Glide } from "../../dsp/glide";
import { clamp, exp2, greater, lesser } from "../../dsp/math";
import { BLOCK_SIZE, samplePeriod } from "../../dsp/rate";
import { Controls, Engine, MORPH_AMOUNT, PITCH_AMOUNT } from "./engine";
import { LpcVoice } from "./speech/lpc-voice";
import { Sound, soundsOf } from "./speech/phonemes";
import { vocabulary, Word } from "./speech/vocabulary";
import { FilterVoice, SineVoice } from "./speech/vowel-voices";
import { strikeStrength } from "./struck";

/** The models lie a sixth of `harmonics` apart, and the banks of words share what is above this. */
const WORDS_FROM: f32 = 0.44;
const FILTERS: i32 = 0;
const SINES: i32 = 1;
const LPC: i32 = 2;
const MODELS: i32 = 3;
const FIVE_VOWELS: string = "aa eh iy ao uw";
const NINE_VOWELS: string = "iy ih eh ae aa ah ao uh uw";
/** How often the filter follows a word. */
const FRAME_SECONDS: f32 = 0.004;
/** The most that a model's share of the mix moves in a block. */
const SHARE_STEP: f32 = 0.125;

/** Three ways of making vowels, the last of which also says words. */
export class Speech extends Engine {
  private readonly vowels: Sound[] = soundsOf(FIVE_VOWELS);
  private readonly banks: Word[][] = vocabulary();
  private readonly filterVoice: FilterVoice = new FilterVoice(soundsOf(FIVE_VOWELS));
  private readonly sineVoice: SineVoice = new SineVoice(soundsOf(NINE_VOWELS));
  private readonly lpcVoice: LpcVoice = new LpcVoice();
  private readonly shares: StaticArray<Glide> = new StaticArray<Glide>(MODELS);
  private readonly modelOut: Block = new Block();
  private readonly modelAux: Block = new Block();

  /** The word being spoken, and how far it has got. */
  private word: Word | null = null;
  private wordSeconds: f32 = 0;
  private strength: f32 = 0;
  private untilFrame: f32 = 0;
  /** What a frame that stands still was made from. The bank is -1 for the vowels. */
  private heldBank: i32 = 0;
  private heldMorph: f32 = -1;

  constructor() {
    super({ gain: 0.7, limited: true }, { gain: 0.8 });
    for (let n = 0; n < MODELS; n++) this.shares[n] = new Glide();
  }

  reset(): void {
    for (let n = 0; n < MODELS; n++) this.shares[n].fill(0);
    this.word = null;
    this.heldMorph = -1;
  }

  hasOwnEnvelope(controls: Controls): bool {
    return controls.triggered && controls.harmonics >= WORDS_FROM;
  }

  takenAmounts(controls: Controls): i32 {
    return controls.harmonics >= WORDS_FROM ? PITCH_AMOUNT | MORPH_AMOUNT : 0;
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const place = lesser(6 * controls.harmonics, f32(LPC));
    // For most of the knob's travel there is nothing to mix.
    if (
      place === f32(LPC) &&
      this.shares[LPC][0] === 1 &&
      this.shares[FILTERS].value + this.shares[SINES].value === 0
    ) {
      this.speak(controls, out, aux);
      return;
    }
    out.fill(0);
    aux.fill(0);
    for (let n = 0; n < MODELS; n++) {
      if (!this.takeShare(n, place, controls.fresh)) continue;
      if (n === FILTERS) this.filterVoice.render(controls, this.modelOut, this.modelAux);
      else if (n === SINES) this.sineVoice.render(controls, this.modelOut, this.modelAux);
      else this.speak(controls, this.modelOut, this.modelAux);
      out.addProduct(this.modelOut, this.shares[n]);
      aux.addProduct(this.modelAux, this.shares[n]);
    }
  }

  /** Moves a model's share of the mix, and resets the model as it comes in. Returns whether it is heard. */
  private takeShare(model: i32, place: f32, jump: bool): bool {
    const share = this.shares[model];
    const before = share.value;
    const target = greater(1 - abs(place - f32(model)), 0);
    share.to(jump ? target : clamp(target, before - SHARE_STEP, before + SHARE_STEP), jump);
    if (before === 0 && target > 0) {
      if (model === FILTERS) this.filterVoice.reset();
      else if (model === SINES) this.sineVoice.reset();
      else this.lpcVoice.reset();
    }
    return before > 0 || target > 0;
  }

  private speak(controls: Controls, out: Block, aux: Block): void {
    const zone = ((controls.harmonics - WORDS_FROM) / (1 - WORDS_FROM)) * f32(this.banks.length);
    const bank = zone < 0 ? -1 : min(i32(zone), this.banks.length - 1);
    const saysWords = bank >= 0 && controls.triggered;
    if (saysWords) this.followWord(controls, this.banks[bank]);
    else if (bank !== this.heldBank || controls.morph !== this.heldMorph) this.holdFrame(bank, controls.morph);
    this.lpcVoice.render(controls, saysWords ? controls.rise : -1, out, aux);
  }

  /** `morph` picks a vowel, or a moment within one of the bank's words. */
  private holdFrame(bank: i32, morph: f32): void {
    const frame = this.lpcVoice.frame;
    if (bank < 0) frame.sweep(this.vowels, morph);
    else {
      const words = this.banks[bank];
      const place = morph * f32(words.length);
      const n = min(i32(place), words.length - 1);
      words[n].read((place - f32(n)) * words[n].seconds, true, frame);
    }
    this.lpcVoice.reshape();
    this.heldBank = bank;
    this.heldMorph = morph;
    this.word = null;
  }

  private followWord(controls: Controls, words: Word[]): void {
    const frame = this.lpcVoice.frame;
    const seconds = f32(BLOCK_SIZE) * samplePeriod;
    this.heldMorph = -1;
    if (controls.rise >= 0) {
      this.word = words[min(i32(controls.morph * f32(words.length)), words.length - 1)];
      this.wordSeconds = 0;
      this.untilFrame = 0;
    }
    const word = this.word;
    if (!word || this.wordSeconds > word.seconds) {
      frame.voice = 0;
      frame.noise = 0;
      return;
    }
    if (this.untilFrame <= 0) {
      // The word is as loud as the strongest accent since its strike, which an envelope at `level` reaches late.
      this.strength = greater(strikeStrength(controls), controls.rise >= 0 ? 0 : this.strength);
      word.read(this.wordSeconds, false, frame);
      frame.voice *= this.strength;
      frame.noise *= this.strength;
      this.lpcVoice.reshape();
      this.untilFrame += FRAME_SECONDS;
    }
    this.untilFrame -= seconds;
    this.wordSeconds += seconds * exp2(2 * controls.morphAmount);
  }
}
