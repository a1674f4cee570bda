import { FULL_SCALE } from "../../protocol.js";

const CAPACITY = 1 << 19;
const FIRST_DELAY_SECONDS = 0.1;
const LONGEST_DELAY_SECONDS = 0.6;
/** Each time it runs dry it keeps this much more in hand, so an uneven link settles at the delay that it needs. */
const DELAY_GROWTH = 1.5;
/** More than this beyond the delay is skipped, as playing it off would take minutes. */
const MOST_SURPLUS_SECONDS = 0.4;
const FADE_SECONDS = 0.008;
/** 3.5 cents: too little to hear, and twenty times what two crystals differ by. */
const MOST_CORRECTION = 0.002;
/** An error in the fill is played off in about this time. The smoothing is much quicker, so the loop cannot swing. */
const SETTLING_SECONDS = 10;
const SMOOTHING_SECONDS = 1;
/** The interpolation reads this far ahead. */
const LOOKAHEAD = 3;

/**
 * Carries stereo sound from the instrument's clock to the browser's, by playing it a little faster or slower so that
 * the same amount stays in hand. Where that cannot help, it fades out and in.
 */
export class DriftBuffer {
  private readonly rings = [new Float32Array(CAPACITY), new Float32Array(CAPACITY)] as const;
  private readonly fadeFrames: number;
  private delayFrames: number;
  private written = 0;
  private position = 0;
  private smoothedError = 0;
  private gain = 0;
  private state: "waiting" | "playing" | "fading" = "waiting";
  /** The first frame after the last break in the stream. */
  private seam = 0;

  /** `ratio` is the stream's sample rate over the one at which it is read. */
  constructor(
    private readonly sampleRate: number,
    private readonly ratio = 1,
  ) {
    this.fadeFrames = Math.ceil(FADE_SECONDS * sampleRate);
    this.delayFrames = FIRST_DELAY_SECONDS * sampleRate;
  }

  write(frames: Int16Array): void {
    for (let i = 0; i < frames.length; i += 2) {
      const at = this.written++ % CAPACITY;
      this.rings[0][at] = (frames[i] as number) / FULL_SCALE;
      this.rings[1][at] = (frames[i + 1] as number) / FULL_SCALE;
    }
  }

  /** What is written next does not continue what was. */
  interrupt(): void {
    this.seam = this.written;
  }

  read(left: Float32Array, right: Float32Array): void {
    const smoothing = (left.length * this.ratio) / (SMOOTHING_SECONDS * this.sampleRate);
    this.smoothedError += smoothing * (this.written - this.position - this.delayFrames - this.smoothedError);
    const correction = this.smoothedError / (SETTLING_SECONDS * this.sampleRate);
    const step = this.ratio * (1 + Math.max(-MOST_CORRECTION, Math.min(MOST_CORRECTION, correction)));
    for (let i = 0; i < left.length; i++) {
      this.steer(step);
      left[i] = this.gain && this.gain * this.interpolate(this.rings[0]);
      right[i] = this.gain && this.gain * this.interpolate(this.rings[1]);
      if (this.state !== "waiting") this.position += step;
    }
  }

  /** A fade-out starts while there is still enough left to finish it. */
  private steer(step: number): void {
    const inHand = this.written - this.position;
    const beforeSeam = this.position < this.seam;
    if (this.state === "waiting") {
      if (this.written - Math.max(this.position, this.seam) < this.delayFrames) return;
      this.position = this.written - this.delayFrames + 1;
      this.smoothedError = 0;
      this.state = "playing";
    } else if (this.state === "playing") {
      const dry = inHand <= this.fadeFrames + LOOKAHEAD + step;
      if (dry) this.delayFrames = Math.min(DELAY_GROWTH * this.delayFrames, LONGEST_DELAY_SECONDS * this.sampleRate);
      if (dry || beforeSeam || inHand > this.delayFrames + MOST_SURPLUS_SECONDS * this.sampleRate)
        this.state = "fading";
      else this.gain = Math.min(1, this.gain + step / this.fadeFrames);
    } else {
      this.gain = Math.max(0, this.gain - step / this.fadeFrames);
      if (this.gain === 0) this.state = "waiting";
    }
  }

  /** A Catmull-Rom spline through the four nearest frames. */
  private interpolate(ring: Float32Array): number {
    const whole = Math.floor(this.position);
    const t = this.position - whole;
    const a = ring[(whole + CAPACITY - 1) % CAPACITY] as number;
    const b = ring[whole % CAPACITY] as number;
    const c = ring[(whole + 1) % CAPACITY] as number;
    const d = ring[(whole + 2) % CAPACITY] as number;
    return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  }
}
