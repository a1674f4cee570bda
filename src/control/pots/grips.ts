import { setValue } from "../../rack/edits.js";
import type { Patch, PotTarget } from "../../rack/patch.js";
import { portSpec, restingValue } from "../../rack/ports.js";
import { Knob } from "./knob.js";
import { type PickupMode, pickUp } from "./pickup.js";

/**
 * How pots and MIDI controllers take hold of their targets. Pickup needs no arming: a knob has hold of a target
 * exactly when its value is the one that the knob last gave it, so a load, an undo or another edit lets go by itself.
 */
export class Grips {
  /** What each target was last set to, and the exact position behind that, which a stepped value rounds away. */
  private readonly given = new WeakMap<PotTarget, { value: number; position: number }>();

  /** The rack after a knob's move. Without `from` there is nothing to pick up from, so its targets go straight to it. */
  turn(before: Patch, targets: readonly PotTarget[], mode: PickupMode, from: number | undefined, to: number): Patch {
    let patch = before;
    for (const target of targets) {
      const { knob, value: current, position: held } = this.standing(before, target, from);
      const next = from === undefined ? to : pickUp(mode, held, from, to);
      if (next === held && next !== to) continue;
      const value = knob.valueAt(next, current);
      this.given.set(target, { value, position: next });
      patch = setValue(patch, target.to, value);
    }
    return patch;
  }

  /** A target's value, and the position along its knob that the value stands for. */
  standing(patch: Patch, target: PotTarget, at: number | undefined): { knob: Knob; value: number; position: number } {
    const knob = new Knob(target, portSpec(patch, target.to, "input"));
    const value = restingValue(patch, target.to);
    if (at !== undefined && knob.valueAt(at, value) === value) return { knob, value, position: at };
    const given = this.given.get(target);
    return { knob, value, position: given?.value === value ? given.position : knob.positionOf(value) };
  }
}
