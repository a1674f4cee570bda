import { EventEmitter } from "node:events";
import { setValue } from "../../rack/edits.js";
import { type PotPage, type PotTarget, refText } from "../../rack/patch.js";
import { portSpec, restingValue } from "../../rack/ports.js";
import { formatValue } from "../../rack/values.js";
import type { Instrument } from "../instrument.js";
import { Knob } from "./knob.js";
import { PICKUP_TOLERANCE, pickUp } from "./pickup.js";

/** What to show of a pot. It describes the first target. */
export interface PotView {
  /** From 1. */
  readonly pot: number;
  readonly name: string;
  /** With its unit. */
  readonly value: string;
  /** Where the value lies along the pot's travel, and where the pot stands, if that is known. From 0 to 1. */
  readonly valuePosition: number;
  readonly position: number | undefined;
  /** Which way to turn to meet the value. Nothing once they are together. */
  readonly turn: "left" | "right" | undefined;
}

interface Events {
  /** A pot has been turned. It has no view if the page does not use it. */
  touch: [pot: number, view: PotView | undefined];
  page: [index: number];
}

/**
 * Plays the rack's pot pages. Pickup needs no arming: a pot has hold of a target exactly when the target's value is
 * the one that the pot last gave it, so a load, an undo or an edit from elsewhere lets go by itself.
 */
export class Pots extends EventEmitter<Events> {
  private pageIndex = 0;
  private readonly positions = new Map<number, number>();
  /** What each target was last set to, and the exact position behind that, which a stepped value rounds away. */
  private readonly given = new WeakMap<PotTarget, { value: number; position: number }>();

  constructor(private readonly instrument: Instrument) {
    super();
    instrument.on("change", ({ pages }, replaced) => {
      if (this.pageIndex > 0 && (replaced || this.pageIndex >= pages.length)) this.turnTo(0);
    });
  }

  /** From 0. */
  get index(): number {
    return this.pageIndex;
  }

  get page(): PotPage | undefined {
    return this.instrument.patch.pages[this.pageIndex];
  }

  turnTo(index: number): void {
    this.pageIndex = index;
    this.emit("page", index);
  }

  /** Notes where a pot stands without acting on it, as when it is first read. Pots count from 1. */
  place(pot: number, position: number): void {
    this.positions.set(pot, position);
  }

  /** A pot that has never been placed has nothing to pick up from, so its targets go straight to it. */
  move(pot: number, position: number): void {
    const { instrument } = this;
    const from = this.positions.get(pot);
    this.place(pot, position);
    let patch = instrument.patch;
    for (const target of this.page?.pots[pot] ?? []) {
      const { knob, value: current, position: held } = this.standing(target, from);
      const next = from === undefined ? position : pickUp(instrument.settings.pickup, held, from, position);
      if (next === held && next !== position) continue;
      const value = knob.valueAt(next, current);
      this.given.set(target, { value, position: next });
      patch = setValue(patch, target.to, value);
    }
    instrument.edit(patch, { gesture: `pot ${pot}` });
    this.emit("touch", pot, this.view(pot));
  }

  view(pot: number): PotView | undefined {
    const targets = this.page?.pots[pot] ?? [];
    const [first] = targets;
    if (!first) return undefined;
    const position = this.positions.get(pot);
    const { value, position: valuePosition } = this.standing(first, position);
    const gap = valuePosition - (position ?? valuePosition);
    return {
      pot,
      name: targets.find(({ name }) => name)?.name ?? refText(first.to),
      value: formatValue(portSpec(this.instrument.patch, first.to, "input"), value),
      valuePosition,
      position,
      turn: Math.abs(gap) <= PICKUP_TOLERANCE ? undefined : gap > 0 ? "right" : "left",
    };
  }

  /** A target's value, and the position along its pot that the value stands for. */
  private standing(
    target: PotTarget,
    potPosition: number | undefined,
  ): { knob: Knob; value: number; position: number } {
    const { patch } = this.instrument;
    const knob = new Knob(target, portSpec(patch, target.to, "input"));
    const value = restingValue(patch, target.to);
    if (potPosition !== undefined && knob.valueAt(potPosition, value) === value)
      return { knob, value, position: potPosition };
    const given = this.given.get(target);
    return { knob, value, position: given?.value === value ? given.position : knob.positionOf(value) };
  }
}
