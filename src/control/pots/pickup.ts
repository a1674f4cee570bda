// What happens when a pot is turned while it stands somewhere other than its target's value.

export const PICKUP_MODES = ["scale", "catch", "jump"] as const;
export type PickupMode = (typeof PICKUP_MODES)[number];

/** This near, a pot counts as being where its value is. */
export const PICKUP_TOLERANCE = 0.01;

/** Where a value that is at `held` goes when its pot moves from `from` to `to`, all as positions from 0 to 1. */
export function pickUp(mode: PickupMode, held: number, from: number, to: number): number {
  const passed = held >= Math.min(from, to) - PICKUP_TOLERANCE && held <= Math.max(from, to) + PICKUP_TOLERANCE;
  if (mode === "jump" || Math.abs(held - from) <= PICKUP_TOLERANCE) return to;
  if (mode === "catch") return passed ? to : held;
  // The value covers the same share of its way to the end as the pot does, so the two meet there.
  if (to === from) return held;
  return to > from ? 1 - ((1 - held) * (1 - to)) / (1 - from) : (held * to) / from;
}
