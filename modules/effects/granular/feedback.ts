import { Block } from "../../dsp/block";
import { Damper } from "../../dsp/damper";
import { Glide } from "../../dsp/glide";
import { greater, lesser } from "../../dsp/math";
import { BLOCK_SIZE, samplePeriod } from "../../dsp/rate";
import { Knob } from "../knob";

/** Above 1 the loop sustains itself, and the limiter holds it. */
const MOST_GAIN: f32 = 1.4;
const LOWEST_CUT_HZ: f32 = 20;
const CUT_RANGE_HZ: f32 = 100;

const RELEASE_SECONDS: f32 = 0.3;
/** The limiter cannot see ahead, so what gets past it in its first block is cut off here. */
const OVERSHOOT: f32 = 2;

/** Turns a stereo signal down while its peaks would pass a ceiling, and leaves it untouched otherwise. */
export class Limiter {
  private readonly gain: Glide = new Glide();

  constructor(private readonly ceiling: f32) {}

  reset(): void {
    this.gain.fill(1);
  }

  process(left: Block, right: Block): void {
    const allowed = this.ceiling / greater(this.ceiling, greater(left.peak, right.peak));
    const before = this.gain.value;
    if (allowed === 1 && before === 1) return;
    this.gain.to(lesser(allowed, before * (1 + (f32(BLOCK_SIZE) * samplePeriod) / RELEASE_SECONDS)), false);
    const most = OVERSHOOT * this.ceiling;
    left.multiply(left, this.gain);
    right.multiply(right, this.gain);
    left.scaleWithin(left, 1, -most, most);
    right.scaleWithin(right, 1, -most, most);
  }
}

/** What goes back to the tape in the next block: without its bass, which would pile up, and at a limited level. */
export class Feedback {
  readonly left: Block = new Block();
  readonly right: Block = new Block();
  private readonly amount: Knob = new Knob(0.03);
  private readonly gain: Glide = new Glide();
  private readonly leftBass: Damper = new Damper();
  private readonly rightBass: Damper = new Damper();
  private readonly limiter: Limiter = new Limiter(0.5);

  reset(): void {
    this.left.fill(0);
    this.right.fill(0);
    this.amount.reset();
    this.gain.fill(0);
    this.leftBass.reset();
    this.rightBass.reset();
    this.limiter.reset();
  }

  take(left: Block, right: Block, amount: f32): void {
    const moved = this.amount.follow(amount);
    const square = this.amount.value * this.amount.value;
    if (moved) {
      const cut = (LOWEST_CUT_HZ + CUT_RANGE_HZ * square) * samplePeriod;
      this.leftBass.tune(cut, 3);
      this.rightBass.tune(cut, 3);
    } else if (square === 0 && this.gain[0] === 0) return;
    this.gain.to(MOST_GAIN * square, false);
    this.thin(left, this.left, this.leftBass);
    this.thin(right, this.right, this.rightBass);
    this.limiter.process(this.left, this.right);
  }

  private thin(signal: Block, out: Block, bass: Damper): void {
    bass.process(signal, out, -1);
    out.add(signal);
    out.multiply(out, this.gain);
  }
}
