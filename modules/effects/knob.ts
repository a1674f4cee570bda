import { BLOCK_SIZE, samplePeriod } from "../dsp/rate";

/** Nearer than this counts as there, so that what depends on a knob need not be worked out for ever. */
const ARRIVED: f32 = 1e-4;

/** A control that is read once a block, slowed until its steps are too small to hear. It starts at its setting. */
export class Knob {
  value: f32 = 0;
  private started: bool = false;
  private readonly share: f32;

  constructor(seconds: f32) {
    this.share = (f32(BLOCK_SIZE) * samplePeriod) / seconds;
  }

  reset(): void {
    this.started = false;
  }

  /** Call it once a block. Returns whether the value is new. */
  follow(target: f32): bool {
    const distance = target - this.value;
    if (distance === 0 && this.started) return false;
    this.value = this.started && abs(distance) > ARRIVED ? this.value + distance * this.share : target;
    this.started = true;
    return true;
  }
}
