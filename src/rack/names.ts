import { distance } from "fastest-levenshtein";

/** Names match whatever their case, `_` and `-`. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, "");
}

/** The name that `wanted` stands for: itself if it is there, or else the only one that folds to the same. */
export function matchName(wanted: string, names: Iterable<string>): string | undefined {
  const all = [...names];
  if (all.includes(wanted)) return wanted;
  const folded = fold(wanted);
  const matches = all.filter((name) => fold(name) === folded);
  return matches.length === 1 ? matches[0] : undefined;
}

/** Text that is safe to print: control codes, and the marks that reorder text, are spelled out. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const LONGEST_QUOTED = 80;

/** A user's text, fit to stand in a message. */
export function quote(text: string): string {
  return `"${printable(text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}...` : text)}"`;
}

const MOST_LISTED = 16;

/** A sentence that helps after a name was not found: the nearest one, or else the list of them. */
export function suggest(wanted: string, names: Iterable<string>): string {
  const all = [...names];
  const folded = fold(wanted.slice(0, LONGEST_QUOTED));
  const related = (name: string): boolean => folded.length > 2 && (name.includes(folded) || folded.startsWith(name));
  const [nearest] = all
    .map((name) => ({ name, gap: distance(folded, fold(name)) }))
    .filter(({ name, gap }) => gap <= Math.max(folded.length > 3 ? 2 : 1, folded.length / 3) || related(fold(name)))
    .sort((a, b) => a.gap - b.gap);
  if (nearest) return `Did you mean ${quote(nearest.name)}?`;
  if (all.length === 0) return "There are none.";
  return `Choose from ${all.slice(0, MOST_LISTED).map(printable).join(", ")}${all.length > MOST_LISTED ? ", ..." : "."}`;
}
