import { Block } from "./block";
import { greater } from "./math";
import { Quad } from "./quad";

/**
 * Pulses made of equal harmonics and nothing else, in the closed form of Stilson and Smith's "Alias-Free Digital
 * Synthesis of Classic Analog Waveforms" (1996). They peak at 1, and have no offset. It writes into itself.
 */
export class PulseTrain extends Block {
  /** What to multiply the pulses by for a power of 1. */
  crest: f32 = 1;
  private phase: f32 = 0;

  /** Puts the next pulse on the given sample. */
  restart(frequency: f32, sample: i32): void {
    this.phase = -frequency * f32(sample);
  }

  /** Writes `count` samples, with harmonics up to `bandwidth`. Both frequencies are in cycles a sample. */
  render(frequency: f32, bandwidth: f32, count: i32): void {
    const harmonics = greater(bandwidth / frequency - 1, 1);
    const whole = floor(harmonics);
    // The top harmonic fades in, as the mean of the sums without and with it.
    const top = f32x4.splat(harmonics - whole);
    const order = f32x4.splat(whole + 0.5);
    const scale = f32x4.splat(0.5 / harmonics);
    const stride = f32x4.splat(4 * frequency);
    let phases = Quad.mulAdd(f32x4(0, 1, 2, 3), f32x4.splat(frequency), f32x4.splat(this.phase));
    for (let i = 0; i < count; i += 4) {
      // The distance to the nearest pulse, kept off zero, where the quotient is 0 / 0.
      const away = f32x4.pmax(f32x4.abs(f32x4.sub(phases, f32x4.nearest(phases))), f32x4.splat(5e-5));
      const turns = f32x4.mul(away, order);
      const above = Quad.lerp(Quad.sine(turns), Quad.sine(f32x4.add(turns, away)), top);
      const sum = f32x4.div(above, Quad.sine(Quad.scale(away, 0.5)));
      this.setQuad(i, f32x4.mul(f32x4.sub(sum, f32x4.splat(1)), scale));
      phases = f32x4.add(phases, stride);
    }
    const phase = this.phase + frequency * f32(count);
    this.phase = phase - floor(phase);
    this.crest = sqrt<f32>(2 * harmonics);
  }
}
