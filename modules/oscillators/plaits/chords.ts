import { Block } from "../../dsp/block";
import { Glide } from "../../dsp/glide";
import { addHarmonics, HarmonicWave } from "../../dsp/harmonic-wave";
import { clamp, lesser } from "../../dsp/math";
import { OutlineOscillator } from "../../dsp/outline";
import { Row } from "../../dsp/row";
import { Sketch } from "../../dsp/sketch";
import { Controls, Engine } from "./engine";
import { OrganOutline } from "./organ-outline";
import { VOICES, Voicing } from "./voicing";
import { WaveBanks, waveBanks } from "./wave-banks";

// biome-ignore format: one registration a line
const REGISTRATIONS: StaticArray<f32> = [
  0, 0.1, 0, 0.1, 0, 0.8,
  0, 0.5, 0, 0, 0, 0.5,
  0.5, 0, 0, 0, 0, 0.5,
  0.34, 0, 0, 0.33, 0, 0.33,
  0.34, 0, 0.33, 0, 0.33, 0,
  0.5, 0, 0.5, 0, 0, 0,
  1, 0, 0, 0, 0, 0,
  0, 1, 0, 0, 0, 0,
];

/** The bank, column and row of each wave that `morph` passes: a square, organs, glass, a choir, and FM. */
// biome-ignore format: five waves a line
const WAVES: StaticArray<u8> = [
  0, 5, 1,  0, 3, 2,  0, 1, 0,  0, 3, 3,  0, 4, 4,
  0, 4, 6,  0, 5, 7,  1, 0, 0,  1, 3, 1,  1, 6, 2,
  1, 3, 6,  1, 0, 7,  2, 2, 1,  2, 4, 0,  2, 3, 2,
];
const WAVE_COUNT: i32 = 15;
const HARMONICS: i32 = 32;

/** Places on `morph`: where the registrations end, and between which the voices turn, one by one, to the waves. */
const ORGAN_END: f32 = 0.465;
const TURN_START: f32 = 0.47;
const TURN_END: f32 = 0.57;

/** Leaves room for four peaks at once. */
const WAVE_GAIN: f32 = 0.9;
const AUX_GAIN: f32 = 3;

class Voice {
  readonly organ: OutlineOscillator = new OutlineOscillator();
  private readonly player: HarmonicWave = new HarmonicWave(HARMONICS);
  private readonly outGain: Glide = new Glide();
  private readonly auxGain: Glide = new Glide();
  private readonly sound: Block = new Block();

  addWave(wave: Row, frequency: f32, gain: f32, root: bool, fresh: bool, out: Block, aux: Block): void {
    const wasSilent = fresh || this.outGain.value === 0;
    this.outGain.to(gain, fresh);
    this.auxGain.to(root ? gain : 0, fresh);
    if (wasSilent && gain === 0) return;
    // Half a cycle on, the sines have the polarity of the organ's waves, so the two never cancel.
    this.organ.phases(this.sound, frequency, 0.5);
    this.player.render(this.sound, this.sound, wave, frequency, wasSilent);
    out.addProduct(this.sound, this.outGain);
    aux.addProduct(this.sound, this.auxGain);
  }
}

/** A four-note chord of organ or wavetable voices, with its root alone on `aux`. */
export class Chords extends Engine {
  private readonly banks: WaveBanks = waveBanks();
  private readonly voicing: Voicing = new Voicing();
  private readonly outline: OrganOutline = new OrganOutline(REGISTRATIONS);
  private readonly wave: Row = new Row(HARMONICS);
  private wavePlace: f32 = -1;
  private readonly voices: Voice[] = [];
  private readonly rootSketch: Sketch = new Sketch();
  private readonly restSketch: Sketch = new Sketch();

  constructor() {
    super({ gain: 0.8 }, { gain: 0.8 * AUX_GAIN });
    for (let voice = 0; voice < VOICES; voice++) this.voices.push(new Voice());
  }

  reset(): void {
    for (let voice = 0; voice < VOICES; voice++) this.voices[voice].organ.reset();
    this.rootSketch.reset();
    this.restSketch.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const voicing = this.voicing;
    const turned = (f32(VOICES) * (controls.morph - TURN_START)) / (TURN_END - TURN_START);
    voicing.pick(controls);
    this.outline.register(lesser(controls.morph / ORGAN_END, 1));
    this.blendWave(clamp((controls.morph - TURN_END) / (1 - TURN_END), 0, 1));

    for (let voice = 0; voice < VOICES; voice++) {
      const gain = voicing.gains[voice] * clamp(f32(voice + 1) - turned, 0, 1);
      const sketch = voicing.isRoot[voice] ? this.rootSketch : this.restSketch;
      this.voices[voice].organ.draw(sketch, this.outline, gain, voicing.frequencies[voice]);
    }
    this.rootSketch.finish(aux);
    this.restSketch.finish(out);
    out.add(aux);

    for (let voice = 0; voice < VOICES; voice++) {
      const gain = WAVE_GAIN * voicing.gains[voice] * clamp(turned - f32(voice), 0, 1);
      this.voices[voice].addWave(
        this.wave,
        voicing.frequencies[voice],
        gain,
        voicing.isRoot[voice],
        controls.fresh,
        out,
        aux,
      );
    }
  }

  private blendWave(place: f32): void {
    if (place === this.wavePlace) return;
    this.wavePlace = place;
    const below = min(i32(place * f32(WAVE_COUNT - 1)), WAVE_COUNT - 2);
    const share = place * f32(WAVE_COUNT - 1) - f32(below);
    this.wave.scale(this.waveAt(below), HARMONICS, 1 - share);
    addHarmonics(this.wave, this.waveAt(below + 1), share, HARMONICS);
  }

  private waveAt(index: i32): Row {
    return this.banks.wave(WAVES[3 * index], WAVES[3 * index + 1], WAVES[3 * index + 2]);
  }
}
