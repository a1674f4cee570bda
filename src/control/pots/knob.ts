// The relation between where a pot stands and the value of one of its targets.
import { type PortSpec, positionOf, valueAt } from "../../rack/module-spec.js";
import type { PotTarget } from "../../rack/patch.js";

/** As for routings: at a curve of ±1 the response starts or ends 2^3 times as steep as a straight line. */
const CURVE_OCTAVES = 3;
/** How far into the next step's zone a pot must go before the value follows, as a share of a zone. */
const STEP_HYSTERESIS = 0.15;

function bend(position: number, curve: number): number {
  const steepness = 2 ** (curve * CURVE_OCTAVES);
  return position >= 1 ? 1 : position / (steepness + (1 - steepness) * position);
}

export class Knob {
  private readonly travel: Pick<PortSpec, "min" | "max" | "taper">;
  /** How many values a stepped target has, each with an equal zone of the travel; otherwise 0. */
  private readonly steps: number;

  constructor(
    private readonly target: PotTarget,
    port: PortSpec,
  ) {
    const min = Math.min(target.min, target.max);
    const max = Math.max(target.min, target.max);
    this.travel = { min, max, taper: port.taper === "log" && min <= 0 ? "linear" : port.taper };
    this.steps = port.stepped || port.type === "gate" ? Math.floor(max - min) + 1 : 0;
  }

  /** The value at a position. A stepped target stays at `current` until the pot is well into another zone. */
  valueAt(position: number, current?: number): number {
    const along = this.flip(bend(position, this.target.curve));
    if (this.steps === 0) return valueAt(this.travel, along);
    const zone = along * this.steps;
    const held = current === undefined ? -1 : current - this.travel.min;
    const stays = held >= 0 && held < this.steps && Math.abs(zone - held - 0.5) <= 0.5 + STEP_HYSTERESIS;
    return this.travel.min + (stays ? held : Math.min(this.steps - 1, Math.floor(zone)));
  }

  /** Where the pot would have to stand to give a value: for a stepped target, the middle of its zone. */
  positionOf(value: number): number {
    const along = this.steps === 0 ? positionOf(this.travel, value) : (value - this.travel.min + 0.5) / this.steps;
    return bend(this.flip(Math.min(1, Math.max(0, along))), -this.target.curve);
  }

  private flip(position: number): number {
    return this.target.min > this.target.max ? 1 - position : position;
  }
}
