// Making a routing, and changing one.

import { type Patch, type PortRef, type Routing, sameEnds } from "../../../rack/patch.js";
import { routingControls } from "../../common/controls.js";
import { endsOf, FIRST_DEPTH, isSettable, routingNotes } from "../../common/editing.js";
import { modulators, portsIn } from "../../common/outline.js";
import type { Host } from "../screen.js";
import { controlRows } from "../widgets/field.js";
import { list, type Row } from "../widgets/list.js";
import { type Candidate, pickPort } from "../widgets/port-picker.js";
import { bySource, current, type Ends, endsText, linkRow } from "./links.js";

function openRouting(host: Host, ends: Ends): void {
  const remove = (): unknown => host.send({ do: "unroute", ...endsOf(ends) }, "Removed the routing");
  list(host, endsText(ends), () => [
    ...controlRows(host, () => routingControls(current(host.instrument.patch.routings, ends))),
    { label: "Remove", about: "Ends the modulation", press: remove },
  ]);
}

const targets = (patch: Patch): Candidate[] => portsIn(patch, "input", isSettable);

/** The inputs that several modules have, as targets with a wildcard. */
function sharedTargets(patch: Patch, choose: (to: PortRef) => void): Row[] {
  const counts = new Map<string, number>();
  for (const { ref } of targets(patch)) counts.set(ref.port, (counts.get(ref.port) ?? 0) + 1);
  return [...counts]
    .filter(([, count]) => count > 1)
    .map(([port, count]) => ({
      group: "In every module",
      label: `*.${port}`,
      about: `Moves ${count} inputs at once`,
      press: () => choose({ module: "*", port }),
    }));
}

/** Asks for whichever ends are not given, and then opens the routing. */
export function modulate(host: Host, { from, to }: Partial<Ends> = {}, finish = host.mark()): void {
  if (!from) pickPort(host, "Modulate by...", modulators, ({ ref }) => modulate(host, { from: ref, to }, finish));
  else if (!to) {
    const choose = (target: PortRef): void => modulate(host, { from, to: target }, finish);
    const withShared = (rows: Row[]): Row[] => [...rows, ...sharedTargets(host.instrument.patch, choose)];
    pickPort(host, "Modulate what?", targets, ({ ref }) => choose(ref), withShared);
  } else {
    finish();
    const exists = host.instrument.patch.routings.some((other) => sameEnds(other, { from, to }));
    if (!exists) host.send({ do: "route", ...endsOf({ from, to }), depth: FIRST_DEPTH });
    openRouting(host, { from, to });
  }
}

export const routingRow = (host: Host, routing: Routing): Row =>
  linkRow(routing, routingNotes(routing).replace(/ .*/, ""), () => openRouting(host, routing));

export function listRoutings(host: Host): void {
  list(host, "Routings", () => [
    { label: "+ Add a routing", press: () => modulate(host) },
    ...bySource(host.instrument.patch.routings).map((routing) => routingRow(host, routing)),
  ]);
}
