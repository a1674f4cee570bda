// Pot pages as data. What turning a pot does is in src/control.
import { quote } from "./names.js";
import type { PotPage, PotTarget } from "./patch.js";
import { type Modules, portSpec } from "./ports.js";
import { readEach, refuse, within } from "./problems.js";
import { findSignalPort } from "./spectra.js";
import { readValue, type WrittenValue } from "./values.js";

/** The most pots that a board can have. */
export const POT_COUNT = 8;

export interface WrittenPotTarget {
  to: string;
  min?: WrittenValue | undefined;
  max?: WrittenValue | undefined;
  curve?: number | undefined;
  name?: string | undefined;
}

export interface WrittenPage {
  name?: string | undefined;
  pots?: Record<string, WrittenPotTarget[]> | undefined;
}

export function readPotTarget(patch: Modules, written: WrittenPotTarget): PotTarget {
  const to = within(["to"], () => findSignalPort(patch, written.to, "input", "turned by a pot"));
  const port = portSpec(patch, to, "input");
  const end = (key: "min" | "max"): number => within([key], () => readValue(port, written[key] ?? port[key]));
  return { to, min: end("min"), max: end("max"), curve: written.curve ?? 0, name: written.name };
}

export function readPage(patch: Modules, written: WrittenPage, index: number): PotPage {
  const pots = within(["pots"], () =>
    readEach(Object.entries(written.pots ?? {}), (targets, pot) => {
      if (!/^[1-9]\d*$/.test(pot) || Number(pot) > POT_COUNT) {
        refuse(`There is no pot ${quote(pot)}. Pots are numbered from "1" to "${POT_COUNT}".`);
      }
      return [pot, readEach(targets.entries(), (target) => readPotTarget(patch, target))] as const;
    }),
  );
  return { name: written.name ?? `Page ${index + 1}`, pots: Object.fromEntries(pots) };
}
