import { EventEmitter } from "node:events";
import { type PotPage, refText } from "../../rack/patch.js";
import { portSpec } from "../../rack/ports.js";
import { formatValue } from "../../rack/values.js";
import type { Instrument } from "../instrument.js";
import { Grips } from "./grips.js";
import { PICKUP_TOLERANCE } from "./pickup.js";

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

/** Plays the rack's pot pages. */
export class Pots extends EventEmitter<Events> {
  private pageIndex = 0;
  private readonly positions = new Map<number, number>();
  private readonly grips = new Grips();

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
    const patch = this.grips.turn(
      instrument.patch,
      this.page?.pots[pot] ?? [],
      instrument.settings.pickup,
      from,
      position,
    );
    instrument.edit(patch, { gesture: `pot ${pot}` });
    this.emit("touch", pot, this.view(pot));
  }

  view(pot: number): PotView | undefined {
    const targets = this.page?.pots[pot] ?? [];
    const [first] = targets;
    if (!first) return undefined;
    const position = this.positions.get(pot);
    const { value, position: valuePosition } = this.grips.standing(this.instrument.patch, first, position);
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
}
