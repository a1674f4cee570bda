import { Block } from "../../dsp/block";
import { addHarmonics, HarmonicWave } from "../../dsp/harmonic-wave";
import { clamp, exp, lerp, lesser } from "../../dsp/math";
import { Phasor } from "../../dsp/phasor";
import { BLOCK_SIZE, samplePeriod } from "../../dsp/rate";
import { Row } from "../../dsp/row";
import { roundTo } from "../../dsp/shaping";
import { Controls, Engine } from "./engine";
import { Bank, WAVE_HARMONICS, WaveBanks, waveBanks } from "./wave-banks";
import { SIDE } from "./wave-recipes";

/** Takes the click out of a stepped change of wave. */
const SLIDE_SECONDS: f32 = 0.002;
const AUX_STEP: f32 = 1.0 / 32;

/** A place along one side of the stack of banks. */
class Axis {
  place: f32 = 0;
  private step: f32 = 0;

  constructor(private readonly last: i32) {}

  /** The wave at or before the place; there is always one after it. */
  get below(): i32 {
    return min(i32(this.place), this.last - 1);
  }

  /** The share of the wave below (side 0) or above (side 1). */
  share(side: i32): f32 {
    const past = this.place - f32(this.below);
    return side ? past : 1 - past;
  }

  /** Returns whether it moved. `stepped` pulls it to the nearest wave, and `slide` is the share of the way to go. */
  moveTo(free: f32, stepped: f32, slide: f32): bool {
    // It holds a step a little past the midpoint, so that a noisy knob does not chatter.
    if (slide === 1 || abs(free - this.step) > 0.55) this.step = nearest(free);
    const target = lerp(free, this.step, stepped);
    const from = this.place;
    this.place = slide === 1 || abs(target - from) < 1e-3 ? target : lerp(from, target, slide);
    return this.place !== from;
  }
}

/** Four banks of eight by eight waves, blended as spectra and played as harmonics, so that they cannot alias. */
export class Wavetable extends Engine {
  private readonly banks: WaveBanks = waveBanks();
  private readonly column: Axis = new Axis(SIDE - 1);
  private readonly row: Axis = new Axis(SIDE - 1);
  private readonly bank: Axis = new Axis(Bank.Shuffled);
  private readonly slide: f32 = 1 - exp((-f32(BLOCK_SIZE) * samplePeriod) / SLIDE_SECONDS);
  private readonly blend: Row = new Row(WAVE_HARMONICS);
  private readonly phasor: Phasor = new Phasor();
  private readonly player: HarmonicWave = new HarmonicWave(WAVE_HARMONICS);

  constructor() {
    super({ gain: 0.6 }, { gain: 0.6 });
  }

  reset(): void {
    this.phasor.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    // The knob crosses the banks smoothly, turns to steps on the last, and comes back through them.
    const travel: f32 = 7 * controls.harmonics;
    const stepped = clamp(travel - 3, 0, 1);
    const slide: f32 = controls.fresh ? 1 : this.slide;
    let moved = this.bank.moveTo(lesser(lesser(travel, 7 - travel), 3), stepped, slide);
    if (this.column.moveTo(controls.timbre * f32(SIDE - 1), stepped, slide)) moved = true;
    if (this.row.moveTo(controls.morph * f32(SIDE - 1), stepped, slide)) moved = true;
    if (moved || controls.fresh) this.blendNeighbours();

    this.phasor.advance(controls.frequency, controls.fresh);
    this.player.render(out, this.phasor, this.blend, controls.frequency, controls.fresh);
    if (controls.wantsAux) roundTo(aux, out, AUX_STEP);
  }

  private blendNeighbours(): void {
    this.blend.fill(0, WAVE_HARMONICS);
    for (let corner = 0; corner < 8; corner++) {
      const x = corner & 1;
      const y = (corner >> 1) & 1;
      const z = corner >> 2;
      const share = this.column.share(x) * this.row.share(y) * this.bank.share(z);
      const wave = this.banks.wave(this.bank.below + z, this.column.below + x, this.row.below + y);
      if (share > 0) addHarmonics(this.blend, wave, share, WAVE_HARMONICS);
    }
  }
}
