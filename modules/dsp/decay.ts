import { Block } from "./block";
import { decayPerSample, flush } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE, sampleRate } from "./rate";

/** The envelope of a strike: it jumps up, may hold, and falls exponentially. It writes each block into itself. */
export class Decay extends Block {
  /** The sample that comes next. */
  private level: f32 = 0;
  private samplesHeld: i32 = 0;
  private seconds: f32 = 0;
  private kept: f32 = 0;

  reset(): void {
    this.fill(0);
    this.level = 0;
    this.samplesHeld = 0;
  }

  /** Jumps to `height` at sample `strike`, unless that is -1. `seconds` is the time constant of the fall. */
  render(strike: i32, height: f32, seconds: f32, holdSeconds: f32 = 0): void {
    if (seconds !== this.seconds) {
      this.seconds = seconds;
      this.kept = decayPerSample(seconds);
    }
    const kept = this.kept;
    let level = flush(this.level);
    let held = this.samplesHeld;
    if (strike < 0 && held === 0) {
      const twice = kept * kept;
      let levels = Quad.scale(f32x4(1, kept, twice, twice * kept), level);
      for (let i = 0; i < BLOCK_SIZE; i += 4) {
        this.setQuad(i, levels);
        levels = Quad.scale(levels, twice * twice);
      }
      this.level = f32x4.extract_lane(levels, 0);
      return;
    }
    for (let i = 0; i < BLOCK_SIZE; i++) {
      if (i === strike) {
        level = height;
        held = i32(holdSeconds * sampleRate);
      }
      this[i] = level;
      if (held > 0) held--;
      else level *= kept;
    }
    this.level = level;
    this.samplesHeld = held;
  }

  /** Glides to a level and stays there, for a drum that drones. */
  sustain(level: f32): void {
    this.ramp(this.level, level);
    this.level = level;
    this.samplesHeld = 0;
  }
}
