import { Block } from "./block";
import { BLOCK_SIZE } from "./rate";

/** Brings full-scale white noise to an RMS of 0.2, at which a peak beyond ±1 is a matter of one in millions. */
const LEVEL: f32 = 3.43;

/**
 * Tilts white noise by 3 dB an octave, with one-pole low-passes two octaves apart, the lowest at 1/6000 of the sample
 * rate. Their weights were fitted to within ±0.1 dB from 30 Hz to 19 kHz at 48 kHz. A slope looks the same at every
 * scale, so none depends on the rate.
 */
export class PinkFilter {
  private readonly poles: StaticArray<f32> = new StaticArray<f32>(6);

  reset(): void {
    for (let pole = 0; pole < this.poles.length; pole++) this.poles[pole] = 0;
  }

  process(white: Block, out: Block): void {
    const poles = this.poles;
    let a = poles[0];
    let b = poles[1];
    let c = poles[2];
    let d = poles[3];
    let e = poles[4];
    let f = poles[5];
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const x = white[i];
      a += 0.001047 * (x - a);
      b += 0.00418 * (x - b);
      c += 0.01662 * (x - c);
      d += 0.06482 * (x - d);
      e += 0.2352 * (x - e);
      f += 0.6578 * (x - f);
      out[i] = LEVEL * (a + 0.5539 * b + 0.2113 * c + 0.1043 * d + 0.0502 * e + 0.0455 * f + 0.0012 * x);
    }
    poles[0] = a;
    poles[1] = b;
    poles[2] = c;
    poles[3] = d;
    poles[4] = e;
    poles[5] = f;
  }
}
