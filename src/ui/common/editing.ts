// What the editors do, and say, alike.
import { DEFAULT_LIMITS } from "../../rack/limits.js";
import { type Cable, type Routing, refText } from "../../rack/patch.js";

/** The instrument has applied its own limits, which may be wider than ours. */
export const ANY_SIZE = { ...DEFAULT_LIMITS, modules: Number.POSITIVE_INFINITY, cables: Number.POSITIVE_INFINITY };

/** At half level, a bare oscillator is not deafening, and stays below the soft clip. */
export const NEW_OUTPUT = { do: "add", type: "Output", params: { level: 0.5 } };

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
