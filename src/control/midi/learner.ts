// Tells the knob that a player turns from the traffic of a sequencer.

/** A controller that changed this recently before arming is being automated, until it has rested as long. */
const REST_SECONDS = 2;
/** Two changes this close together are a movement. It is below the rest, so no steady automation slips between. */
const MOVEMENT_SECONDS = 1;

/** Bank select, the parameter-number messages and the channel modes are not knobs. */
const isKnob = (cc: number): boolean => cc !== 0 && cc !== 32 && !(cc >= 98 && cc <= 101) && cc < 120;

interface Activity {
  value: number;
  changedAt: number;
  /** When it began to change after its last rest. */
  busySince: number;
}

export class Learner {
  private readonly activities = new Map<number, Activity>();
  /** Counts changes, to put them and the arming in order even within one block. */
  private moment = 0;
  private armedAt = 0;

  arm(): void {
    this.armedAt = this.moment;
  }

  /** Takes every controller message, armed or not. Returns whether it is part of a movement begun since `arm`. */
  hear(channel: number, cc: number, value: number, seconds: number): boolean {
    const key = channel * 128 + cc;
    const before = this.activities.get(key);
    if (before?.value === value) return false;
    const rest = seconds - (before?.changedAt ?? Number.NEGATIVE_INFINITY);
    this.moment++;
    const busySince = before && rest < REST_SECONDS ? before.busySince : this.moment;
    this.activities.set(key, { value, changedAt: seconds, busySince });
    return isKnob(cc) && rest < MOVEMENT_SECONDS && busySince > this.armedAt;
  }
}
