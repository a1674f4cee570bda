// Moving a value by keys, wheel or encoder.
import { positionOf, type ValueSpec, valueAt } from "./module-spec.js";

export type Stride = "fine" | "normal" | "coarse";

const SHARE_OF_TRAVEL: Record<Stride, number> = { fine: 0.001, normal: 0.01, coarse: 0.1 };
const SEMITONES: Record<Stride, number> = { fine: 0.1, normal: 1, coarse: 12 };

/** The roundest number within a quarter of a step, so that steps land on values that one would type. */
function tidy(value: number, step: number): number {
  const grid = 10 ** Math.floor(Math.log10(Math.abs(step) / 2));
  return Number((Math.round(value / grid) * grid).toPrecision(12));
}

function stepOnce(spec: ValueSpec & { type?: string }, value: number, sign: number, stride: Stride): number {
  const span = spec.max - spec.min;
  const isPitch = (spec.unit === "note" || spec.unit === "st") && span >= SEMITONES.coarse;
  if (spec.stepped || spec.type === "gate") {
    const leap = isPitch ? SEMITONES.coarse : Math.ceil(span * SHARE_OF_TRAVEL.coarse);
    return Math.round(value) + sign * (stride === "coarse" ? leap : 1);
  }
  if (isPitch) return Number((value + sign * SEMITONES[stride]).toFixed(6));
  const next = valueAt(spec, positionOf(spec, value) + sign * SHARE_OF_TRAVEL[stride]);
  return next === value || next === spec.min || next === spec.max ? next : tidy(next, next - value);
}

/**
 * The value some steps up or down: by a share of the travel along its taper, by semitones for a pitch, and one at a
 * time for a choice. It stops at the ends, and a value beyond an open range only moves towards it.
 */
export function stepValue(spec: ValueSpec, value: number, steps: number, stride: Stride = "normal"): number {
  if (steps > 0 ? value >= spec.max : value <= spec.min) return value;
  let moved = value;
  for (let step = 0; step < Math.abs(steps); step++) {
    moved = Math.min(spec.max, Math.max(spec.min, stepOnce(spec, moved, Math.sign(steps), stride)));
  }
  return moved;
}
