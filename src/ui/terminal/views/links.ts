// Every cable, and every routing.

import { cableWarning } from "../../../rack/cables.js";
import { type Cable, type Patch, refText } from "../../../rack/patch.js";
import { portSpec } from "../../../rack/ports.js";
import { cableNotes, routingNotes } from "../../common/editing.js";
import { outline } from "../../common/outline.js";
import { type Line, pad, padName } from "../draw/text.js";
import type { Host, View } from "../pane.js";
import type { Row } from "../row-list.js";
import { cableActions, patchAnew } from "../tasks/cables.js";
import { modulate, routingActions } from "../tasks/routings.js";
import { listView } from "./list-view.js";

type Ends = Pick<Cable, "from" | "to">;

const LONGEST_END = 34;

export const linkId = ({ from, to }: Ends): string => JSON.stringify([from, to]);

function inSignalOrder<T extends Ends>(patch: Patch, links: readonly T[]): T[] {
  const places = new Map(outline(patch).modules.map(([id], index) => [id, index]));
  return links.toSorted((a, b) => (places.get(a.from.module) ?? 0) - (places.get(b.from.module) ?? 0));
}

function linkLine(patch: Patch, { from, to }: Ends, sign: string, notes: string, width: number): Line {
  const { type } = portSpec(patch, from, "output");
  const endWidth = Math.min(LONGEST_END, Math.floor(width * 0.31));
  return [
    [padName(refText(from), endWidth)],
    [` ${pad(type, 5)} ${sign} `, type],
    [padName(refText(to), endWidth)],
    [` ${notes}`],
  ];
}

export function cableAbout(patch: Patch, cable: Cable): string {
  const plain = `A cable from ${refText(cable.from)} to ${refText(cable.to)}. Edit it for attenuation, function and feedback.`;
  return cableWarning(patch, cable) ?? plain;
}

export function cablesView(host: Host): View {
  const rowOf = (cable: Cable): Row => ({
    id: linkId(cable),
    line: (width) => linkLine(host.link.patch, cable, "→", cableNotes(cable), width),
    get about() {
      return cableAbout(host.link.patch, cable);
    },
    actions: () => cableActions(host, cable),
  });
  return listView({
    name: "Cables",
    rows: () => inSignalOrder(host.link.patch, host.link.patch.cables).map(rowOf),
    empty: "There are no cables yet. Press c to patch one.",
    actions: [{ keys: ["c"], label: "new cable", run: () => patchAnew(host) }],
  });
}

export function routingsView(host: Host): View {
  return listView({
    name: "Routings",
    rows: () =>
      inSignalOrder(host.link.patch, host.link.patch.routings).map((routing) => ({
        id: linkId(routing),
        line: (width) => linkLine(host.link.patch, routing, "~", routingNotes(routing), width),
        about: `${refText(routing.from)} moves ${refText(routing.to)} around where it is set: ${routingNotes(routing)}.`,
        actions: () => routingActions(host, routing),
      })),
    empty:
      "A routing lets an LFO, an envelope or any other output move a value around where it is set. Press m to make one.",
    actions: [{ keys: ["m"], label: "new routing", run: () => modulate(host) }],
  });
}
