import type { Board } from "../../../hw/boards/board.js";
import { quote } from "../../rack/names.js";
import { type Patch, type PortRef, refText } from "../../rack/patch.js";
import type { Instrument } from "../instrument.js";

type Kind = "pots" | "cv_in" | "gate_in" | "cv_out" | "gate_out";

/** By a module's type and the start of a port's name. */
const KINDS: Record<string, Record<string, Kind>> = {
  HardwareIn: { pot: "pots", cv: "cv_in", pitch: "cv_in", gate: "gate_in" },
  HardwareOut: { cv: "cv_out", pitch: "cv_out", gate: "gate_out" },
};

const NAMES: Record<Kind, string> = {
  pots: "pot",
  cv_in: "CV input",
  gate_in: "gate input",
  cv_out: "CV output",
  gate_out: "gate output",
};

export function warningFor(patch: Patch, ref: PortRef, board: () => Board): string[] {
  const [stem = "", number] = ref.port.split("_");
  const kind = KINDS[patch.modules.get(ref.module)?.spec.type ?? ""]?.[stem];
  if (!kind || Number(number) <= board()[kind].length) return [];
  const effect = kind.endsWith("_out") ? "goes nowhere" : "reads zero";
  return [`${quote(refText(ref))} ${effect}: the board ${quote(board().name)} has no ${NAMES[kind]} ${number}.`];
}

/** Warns, once for each rack, of patched jacks that the board lacks. `board` is called only if any are patched. */
export function warnOfAbsentJacks(instrument: Instrument, board: () => Board): void {
  let checked: Patch | undefined;
  let said = new Set<string>();
  const check = (patch: Patch, replaced: boolean): void => {
    if (!replaced && patch.cables === checked?.cables && patch.routings === checked.routings) return;
    checked = patch;
    const ends = [...patch.cables, ...patch.routings].flatMap(({ from, to }) => [from, to]);
    const warnings = new Set(ends.flatMap((ref) => warningFor(patch, ref, board)));
    for (const warning of warnings) if (replaced || !said.has(warning)) instrument.notify("warn", warning);
    said = warnings;
  };
  check(instrument.patch, true);
  instrument.on("change", check);
}
