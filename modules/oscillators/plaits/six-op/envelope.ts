import { exp, greater } from "../../../dsp/math";
import { EnvelopeShape, STAGES } from "./patch";

const RELEASE: i32 = STAGES - 1;
/** A rise skips the inaudible part below here, and then slows as it heads for a level above full. In octaves. */
const RISE_START: f32 = -8.3;
const RISE_AIM: f32 = 2;
/** A stage that has nowhere to go takes as long as a fall by this many octaves. Patches use that as a delay. */
const PAUSE_OCTAVES: f32 = 1.9;
const FIRST_PAUSE_OCTAVES: f32 = 0.1;

/** The DX7's envelope of four rates and four levels. It moves in octaves, of amplitude or of pitch. */
export class Envelope {
  level: f32 = 0;
  private stage: i32 = 0;
  private pause: f32 = 0;

  constructor(private readonly isPitch: bool) {}

  get attacking(): bool {
    return this.stage === 0;
  }

  start(shape: EnvelopeShape, level: f32): void {
    this.level = level;
    this.enter(shape, 0);
  }

  release(shape: EnvelopeShape): void {
    this.enter(shape, RELEASE);
  }

  /** Any length of time will do, however many stages it spans. */
  advance(shape: EnvelopeShape, seconds: f32): void {
    for (let left = seconds; left > 0; ) {
      const stage = this.stage;
      const speed = shape.speeds[stage];
      left = this.travel(shape.targets[stage], speed * left) / speed;
      if (stage >= RELEASE - 1) return;
      if (left > 0) this.enter(shape, stage + 1);
    }
  }

  private enter(shape: EnvelopeShape, stage: i32): void {
    this.stage = stage;
    const still = !this.isPitch && shape.targets[stage] === this.level;
    this.pause = still ? (stage === 0 ? FIRST_PAUSE_OCTAVES : PAUSE_OCTAVES) : 0;
  }

  /** Moves by as much as a fall of `distance` octaves would take, and returns what was left over on arriving. */
  private travel(target: f32, distance: f32): f32 {
    const level = this.level;
    if (level === target) {
      const left = distance - this.pause;
      this.pause = greater(-left, 0);
      return left;
    }
    if (level > target || this.isPitch) {
      const left = distance - abs(target - level);
      this.level = left >= 0 ? target : level + copysign(distance, target - level);
      return left;
    }
    const gap = RISE_AIM - greater(level, RISE_START);
    this.level = RISE_AIM - gap * exp(-distance);
    if (this.level < target) return 0;
    this.level = target;
    return distance - greater(Mathf.LN2 * Mathf.log2(gap / (RISE_AIM - target)), 0);
  }
}
