import { clamp, exp2 } from "../../dsp/math";

const ROOT_2: f32 = Mathf.SQRT2;
const COUNT: i32 = 23;
/** Sixteen cents sharp: a neighbour that beats. */
const SHARP: f32 = 1.009285;

// biome-ignore format: one row an octave
const RATIOS: StaticArray<f32> = [
  0.5, 0.5 * SHARP, ROOT_2 / 2, Mathf.PI / 4,
  1, SHARP, ROOT_2, Mathf.PI / 2, 1.75,
  2, 2 * SHARP, 2.25, 2.75, 2 * ROOT_2, 3, Mathf.PI, 3.4641016,
  4, 3 * ROOT_2, 1.5 * Mathf.PI, 5, 4 * ROOT_2, 8,
];

/** Where each lies on the knob, in 128ths. It holds for one 128th on either side. */
// biome-ignore format: as above
const PLACES: StaticArray<u8> = [
  1, 4, 14, 20,
  30, 33, 43, 49, 55,
  61, 64, 70, 76, 79, 83, 86, 90,
  96, 100, 106, 110, 116, 126,
];

/** A knob for a modulator's frequency ratio, which rests on harmonic and bell-like values and glides between them. */
export class RatioKnob {
  private knob: f32 = -1;
  private ratio: f32 = 1;

  at(knob: f32): f32 {
    if (knob === this.knob) return this.ratio;
    const place: f32 = 128 * knob;
    let above = 1;
    while (above < COUNT - 1 && f32(PLACES[above]) <= place) above++;
    const start = f32(PLACES[above - 1]) + 1;
    const progress = clamp((place - start) / (f32(PLACES[above]) - 1 - start), 0, 1);
    const low = RATIOS[above - 1];
    this.ratio = progress === 1 ? RATIOS[above] : low * exp2(progress * Mathf.log2(RATIOS[above] / low));
    this.knob = knob;
    return this.ratio;
  }
}
