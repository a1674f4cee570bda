import { type PortRef, refText, sameEnds } from "../../../rack/patch.js";
import { refuse } from "../../../rack/problems.js";
import type { Row } from "../widgets/list.js";

export interface Ends {
  readonly from: PortRef;
  readonly to: PortRef;
}

export const endsText = ({ from, to }: Ends): string => `${refText(from)} > ${refText(to)}`;

/** A row for a list in which links stand under their sources. */
export function linkRow(link: Ends, value: string, press: () => void): Row {
  return { id: endsText(link), group: refText(link.from), label: `> ${refText(link.to)}`, value, press };
}

/** Links with the same source come together, in the order of their first. */
export function bySource<L extends Ends>(links: readonly L[]): L[] {
  const ranks = new Map([...new Set(links.map(({ from }) => refText(from)))].map((source, rank) => [source, rank]));
  const rankOf = ({ from }: L): number => ranks.get(refText(from)) ?? 0;
  return links.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** The link with these ends, as it is now. */
export function current<L extends Ends>(links: readonly L[], ends: Ends): L {
  return links.find((other) => sameEnds(other, ends)) ?? refuse(`${endsText(ends)} is gone.`);
}
