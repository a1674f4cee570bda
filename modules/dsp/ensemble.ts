import { Block } from "./block";
import { Glide } from "./glide";
import { sine } from "./math";
import { BLOCK_SIZE, samplePeriod, sampleRate } from "./rate";
import { Table } from "./table";

const TAPS: i32 = 3;
const CENTRE_SECONDS: f32 = 0.004;
const SLOW_HZ: f32 = 0.75;
const SLOW_SWEEP_SECONDS: f32 = 0.0033;
const FAST_HZ: f32 = 6.6;
const FAST_SWEEP_SECONDS: f32 = 0.00033;

/** The stereo chorus of a string machine: three delays, swept a third of a cycle apart by a slow and a fast sine. */
export class Ensemble {
  private readonly leftLine: Table;
  private readonly rightLine: Table;
  private head: i32 = 0;
  private slowPhase: f32 = 0;
  private fastPhase: f32 = 0;
  /** In samples, as the last block ended. */
  private readonly delays: StaticArray<f32> = new StaticArray<f32>(TAPS);
  private readonly wet: Glide = new Glide();
  private readonly places: Block = new Block();
  private readonly tap: Block = new Block();

  constructor() {
    const size = 1 << (32 - clz(i32(CENTRE_SECONDS * 2 * sampleRate) + BLOCK_SIZE));
    this.leftLine = new Table(size);
    this.rightLine = new Table(size);
  }

  reset(): void {
    this.leftLine.clear();
    this.rightLine.clear();
    this.head = 0;
    this.slowPhase = 0;
    this.fastPhase = 0;
  }

  /** Works in place. `amount` and `depth` go from 0 to 1; at full amount, half of the dry sound remains. */
  process(left: Block, right: Block, amount: f32, depth: f32, jump: bool): void {
    const head = this.head;
    this.leftLine.write(head, left);
    this.rightLine.write(head, right);
    this.head = (head + BLOCK_SIZE) & (this.leftLine.size - 1);
    const seconds = f32(BLOCK_SIZE) * samplePeriod;
    this.slowPhase += SLOW_HZ * seconds - floor(this.slowPhase);
    this.fastPhase += FAST_HZ * seconds - floor(this.fastPhase);

    const wet = this.wet;
    const tap = this.tap;
    wet.to(amount / f32(TAPS), jump);
    tap.scale(wet, -0.5 * f32(TAPS), 1);
    left.multiply(left, tap);
    right.multiply(right, tap);

    for (let n = 0; n < TAPS; n++) {
      const turn = f32(n) / f32(TAPS);
      const sweep = SLOW_SWEEP_SECONDS * sine(this.slowPhase + turn) + FAST_SWEEP_SECONDS * sine(this.fastPhase + turn);
      const delay = (CENTRE_SECONDS + depth * sweep) * sampleRate;
      this.places.ramp(-1 - (jump ? delay : this.delays[n]), f32(BLOCK_SIZE - 1) - delay);
      this.delays[n] = delay;
      if (wet[0] === 0 && wet.value === 0) continue;
      // The last tap crosses over, which ties the two sides together.
      const crosses = n === TAPS - 1;
      this.leftLine.read(tap, this.places, 1, f32(head));
      (crosses ? right : left).addProduct(tap, wet);
      this.rightLine.read(tap, this.places, 1, f32(head));
      (crosses ? left : right).addProduct(tap, wet);
    }
  }
}
