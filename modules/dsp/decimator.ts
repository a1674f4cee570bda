import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/** The odd taps of a 31-tap half-band filter (a sinc under a Kaiser window, β 6.5), from the centre out. */
const TAPS: StaticArray<f32> = [
  0.314676, -0.0954597, 0.0472373, -0.0249782, 0.0126836, -0.0057822, 0.0021727, -0.0005493,
];
const TAP_COUNT: i32 = 8;
const HISTORY: i32 = 2 * TAP_COUNT;

/** A block with the end of the last one before it. */
class Lane extends Block {
  protected quad8: v128;
  protected quad9: v128;
  protected quad10: v128;
  protected quad11: v128;

  @inline blockAt(start: i32): Block {
    return changetype<Block>(changetype<usize>(this) + (usize(start) << 2));
  }
}

/** Turns two blocks made at twice the sample rate into one. Flat to a third of the rate; 60 dB down from two thirds. */
export class Decimator {
  private readonly evens: Lane = new Lane();
  private readonly odds: Lane = new Lane();

  reset(): void {
    this.evens.fill(0);
    this.odds.fill(0);
  }

  /** Takes half 0 and then half 1, on which it writes `out`. That may be `input`. */
  process(half: i32, input: Block, out: Block): void {
    const evens = this.evens;
    const odds = this.odds;
    for (let i = 0, at = HISTORY + half * (BLOCK_SIZE >> 1); i < BLOCK_SIZE; i += 8, at += 4) {
      evens.setQuad(at, f32x4.shuffle(input.quad(i), input.quad(i + 4), 0, 2, 4, 6));
      odds.setQuad(at, f32x4.shuffle(input.quad(i), input.quad(i + 4), 1, 3, 5, 7));
    }
    if (half === 0) return;

    const centre = TAP_COUNT + 1;
    out.scale(evens.blockAt(centre), 0.5);
    for (let tap = 0; tap < TAP_COUNT; tap += 2) {
      const inner = f32x4.splat(TAPS[tap]);
      const outer = f32x4.splat(TAPS[tap + 1]);
      const later = odds.blockAt(centre + tap);
      const earlier = odds.blockAt(centre - tap - 2);
      for (let i = 0; i < BLOCK_SIZE; i += 4) {
        const sum = Quad.mulAdd(f32x4.add(later.quad(i), earlier.quad(i + 1)), inner, out.quad(i));
        out.setQuad(i, Quad.mulAdd(f32x4.add(later.quad(i + 1), earlier.quad(i)), outer, sum));
      }
    }
    for (let i = 0; i < HISTORY; i += 4) {
      evens.setQuad(i, evens.quad(i + BLOCK_SIZE));
      odds.setQuad(i, odds.quad(i + BLOCK_SIZE));
    }
  }
}
