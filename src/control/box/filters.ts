// Turns an ADC's noisy readings into values to play with. Levels are shares of full scale.

/** A mean of the latest readings that forgets them the faster, the further a new one lies from it. */
export class Smoother {
  level = 0;
  /** Since the last jump. */
  readings = 0;

  /** A change of `jump` or more is no noise, and passes at once. `memory` is how many readings are averaged at rest. */
  constructor(
    private readonly jump: number,
    private readonly memory: number,
  ) {}

  take(reading: number): number {
    const change = reading - this.level;
    const urgency = (change / this.jump) ** 2;
    this.readings = urgency >= 1 ? 1 : this.readings + 1;
    this.level += change * Math.min(1, Math.max(urgency, 1 / Math.min(this.readings, this.memory)));
    return this.level;
  }
}

/** Over ±5 V this is half a semitone, so every step of a melody arrives whole in one reading. */
export const CV_JUMP = 16 / 4096;

const STEP = 1 / 1024;
const POT_JUMP = 24 * STEP;
/** How far a pot must go to wake up, or to turn back. Three steps of noise, once smoothed, come nowhere near. */
const DEAD_BAND = 4 * STEP;
/** A slower turn wakes it once its long-term mean has strayed this far. That mean is all but free of noise. */
const STRAY = 5 * STEP;
/** How much longer that mean is than the smoother's. */
const LONG_TERM = 16;
/** A pot that has gone less far than this, in this long, has come to rest. */
const CREEP = 2 * STEP;
const REST_MS = 200;
const FINEST_MOVE = STEP / 8;
/** This much at each end reads as the end itself. It is more than a pot can stray, so none is kept out. */
const END_STOP = 7 * STEP;
/** The travel lost to the end stops is made up within this much of them, which leaves the middle true. */
const END_ZONE = 48 * STEP;

function withEndStops(level: number): number {
  const fromEnd = Math.min(level, 1 - level);
  if (fromEnd >= END_ZONE) return level;
  const stretched = Math.max(0, ((fromEnd - END_STOP) * END_ZONE) / (END_ZONE - END_STOP));
  return level < 0.5 ? stretched : 1 - stretched;
}

/** A pot's position: still at rest, but with no dead band for as long as it keeps turning the same way. */
export class PotFilter {
  private readonly smoother: Smoother;
  private readings = 0;
  private held = 0;
  /** 1 or -1 while it turns. */
  private direction = 0;
  /** At rest, its long-term mean; while it turns, where and when it last made headway. */
  private anchor = 0;
  private anchorMs = 0;

  constructor(private readonly memory: number) {
    this.smoother = new Smoother(POT_JUMP, memory);
  }

  /** Whether enough readings have been averaged for the position to be trusted. */
  get known(): boolean {
    return this.readings >= this.memory;
  }

  /** Returns the position, from 0 to 1. */
  take(reading: number, nowMs: number): number {
    const level = this.smoother.take(reading);
    if (!this.known) {
      this.readings++;
      this.held = this.anchor = level;
    } else if (this.direction === 0) this.watch(level, nowMs);
    if (this.direction !== 0) this.follow(level, nowMs);
    return withEndStops(this.held);
  }

  /** The dead band follows the mean, so that a pot nudged to its edge is not pushed over by noise a minute later. */
  private watch(level: number, nowMs: number): void {
    this.anchor += (level - this.anchor) / (LONG_TERM * this.memory);
    if (Math.abs(level - this.anchor) <= DEAD_BAND && Math.abs(this.anchor - this.held) <= STRAY) return;
    this.direction = Math.sign(level - this.held);
    this.anchorMs = nowMs;
  }

  private follow(level: number, nowMs: number): void {
    if ((this.held - level) * this.direction > DEAD_BAND) this.direction = -this.direction;
    if ((level - this.held) * this.direction > FINEST_MOVE) this.held = level;
    if (Math.abs(level - this.anchor) > CREEP) this.anchorMs = nowMs;
    else if (nowMs > this.anchorMs + REST_MS) this.direction = 0;
    else return;
    this.anchor = level;
  }
}
