import { Block } from "./block";
import { cosine, exp, PI } from "./math";

const ORDER: i32 = 10;

/**
 * The tenth-order all-pole filter of linear-predictive speech, as the normalized ladder of Gray and Markel (1975).
 * Each stage is a rotation, so it keeps the power of white noise whatever its shape, and however fast that changes.
 */
export class Lattice {
  /** The denominator as it is built up, in double precision because stepping it down loses digits. */
  private readonly polynomial: StaticArray<f64> = new StaticArray<f64>(ORDER + 1);
  private degree: i32 = 0;
  private readonly reflections: Block = new Block();
  private readonly transmissions: Block = new Block();
  /** The backward wave that reaches each stage. */
  private readonly waves: Block = new Block();

  reset(): void {
    this.waves.fill(0);
  }

  /** Gives one of the five resonances of the next shape, in cycles a sample. The fifth makes it take effect. */
  addResonance(frequency: f32, bandwidth: f32): void {
    const polynomial = this.polynomial;
    const radius = exp(-PI * bandwidth);
    const first = f64(-2 * radius * cosine(frequency));
    const second = f64(radius * radius);
    const degree = this.degree + 2;
    polynomial[0] = 1;
    polynomial[degree - 1] = 0;
    polynomial[degree] = 0;
    for (let n = degree; n > 1; n--) polynomial[n] += first * polynomial[n - 1] + second * polynomial[n - 2];
    polynomial[1] += first;
    this.degree = degree % ORDER;
    if (degree === ORDER) this.stepDown();
  }

  /** Filters the first `count` samples in place. */
  process(signal: Block, count: i32): void {
    const reflections = this.reflections;
    const transmissions = this.transmissions;
    const waves = this.waves;
    for (let i = 0; i < count; i++) {
      let forward = signal[i];
      for (let n = ORDER - 1; n >= 0; n--) {
        const backward = waves[n];
        waves[n + 1] = reflections[n] * forward + transmissions[n] * backward;
        forward = transmissions[n] * forward - reflections[n] * backward;
      }
      waves[0] = forward;
      signal[i] = forward;
    }
    waves.flush();
  }

  /** Levinson's recursion run backwards, from the polynomial to its reflection coefficients. */
  private stepDown(): void {
    const polynomial = this.polynomial;
    for (let order = ORDER; order > 0; order--) {
      const reflection = max(-0.9999, min(polynomial[order], 0.9999));
      const passed = 1.0 - reflection * reflection;
      const scale = 1.0 / passed;
      this.reflections[order - 1] = f32(reflection);
      this.transmissions[order - 1] = sqrt(f32(passed));
      for (let low = 1, high = order - 1; low <= high; low++, high--) {
        const a = polynomial[low];
        const b = polynomial[high];
        polynomial[low] = (a - reflection * b) * scale;
        polynomial[high] = (b - reflection * a) * scale;
      }
    }
  }
}
