/** How far into its neighbour, in zones, a knob must go to leave one, so that a noisy one does not chatter. */
const HYSTERESIS: f32 = 0.1;

/** Divides a knob into equal zones. */
export class Zones {
  private zone: i32 = 0;

  constructor(private readonly count: i32) {}

  at(knob: f32, jump: bool): i32 {
    const place = knob * f32(this.count);
    if (jump || abs(place - f32(this.zone) - 0.5) > 0.5 + HYSTERESIS) this.zone = min(i32(place), this.count - 1);
    return this.zone;
  }
}
