// What the editors do, and say, alike.

import { byFamily, type Library } from "../../rack/library.js";
import { DEFAULT_LIMITS } from "../../rack/limits.js";
import type { ModuleSpec, PortSpec } from "../../rack/module-spec.js";
import { quote } from "../../rack/names.js";
import { cableOffers, type Offer } from "../../rack/offers.js";
import { type Cable, type Patch, type PortRef, type Routing, refText } from "../../rack/patch.js";
import { type Direction, portSpec } from "../../rack/ports.js";

/** The instrument has applied its own limits, which may be wider than ours. */
export const ANY_SIZE = {
  ...DEFAULT_LIMITS,
  modules: Number.POSITIVE_INFINITY,
  cables: Number.POSITIVE_INFINITY,
  pages: Number.POSITIVE_INFINITY,
  pot_targets: Number.POSITIVE_INFINITY,
};

/** An Output starts at half level, where a bare oscillator is not deafening and stays below the soft clip. */
export const addCommand = (type: string): object => ({
  do: "add",
  type,
  ...(type === "Output" && { params: { level: 0.5 } }),
});

/** Enough to hear, and too little to startle. */
export const FIRST_DEPTH = 0.25;

export const endsOf = ({ from, to }: Pick<Cable, "from" | "to">): { from: string; to: string } => ({
  from: refText(from),
  to: refText(to),
});

/** What is not plain about a cable. */
export function cableNotes({ attenuation, function: combine, feedback }: Cable): string {
  const notes = [attenuation < 1 && `×${Number(attenuation.toFixed(3))}`, combine, feedback && "feedback"];
  return notes.filter(Boolean).join(" ");
}

/** The depth, and what else is not plain about a routing. */
export function routingNotes({ depth, curve, mode, bounded }: Routing): string {
  const share = `${depth > 0 ? "+" : ""}${Number((100 * depth).toFixed(1))}%`;
  return [share, mode !== "add" && mode, curve !== 0 && `curve ${curve}`, bounded && "bounded"]
    .filter(Boolean)
    .join(" ");
}

/** What makes sound comes first, as it is what an empty rack needs. */
export function families(library: Library): [family: string, specs: readonly ModuleSpec[]][] {
  return [...byFamily(library)].sort(([a], [b]) => Number(b === "oscillators") - Number(a === "oscillators"));
}

/** A group comes with its first module, and goes with its last. */
export function membersCommand(name: string, modules: readonly string[]): object {
  return modules.length > 0 ? { do: "group", name, modules } : { do: "ungroup", name };
}

/** `name`, or else the first free one of "name 2", "name 3" and so on. */
export function freeName(name: string, taken: readonly string[]): string {
  const stem = name.replace(/ \d+$/, "");
  let free = name;
  for (let n = 2; taken.includes(free); n++) free = `${stem} ${n}`;
  return free;
}

/** Asked before one of the user's presets is deleted. */
export const deletionQuestion = (name: string): string =>
  `Delete your preset ${quote(name)}? The sound does not change. Undo does not bring it back, but the "restore" command does, or Load in the box's menu.`;

/** Whether an input holds a value that one can set. */
export const isSettable = ({ type }: PortSpec): boolean => type === "cv" || type === "gate";

const VERDICTS: readonly Offer["verdict"][] = ["yes", "warn", "feedback", "no"];

/** The ports that face `start`: first the free jacks of its own kind, and last the refused. */
export function rankedOffers(patch: Patch, start: PortRef, direction: Direction): Offer[] {
  const own = portSpec(patch, start, direction);
  const taken = new Set(patch.cables.map(({ to }) => refText(to)));
  const distance = ({ verdict, port, to }: Offer): number =>
    16 * VERDICTS.indexOf(verdict) +
    8 * Number(port.type !== own.type) +
    4 * Number((port.unit === "note") !== (own.unit === "note")) +
    2 * Number(!!port.param) +
    Number(taken.has(to));
  return cableOffers(patch, start, direction).sort((a, b) => distance(a) - distance(b));
}

/** In five cells at the most, and to two decimals if it is small. */
export const percent = (share: number): string => `${(100 * share).toFixed(share < 0.0999 ? 2 : 0)}%`;
