// Making a routing, and changing one.

import { type PortRef, type Routing, refText, sameEnds } from "../../../rack/patch.js";
import { refuse } from "../../../rack/problems.js";
import { findTarget } from "../../../rack/routings.js";
import { routingControls } from "../../common/controls.js";
import { endsOf, FIRST_DEPTH, isSettable } from "../../common/editing.js";
import { modulators, portsIn } from "../../common/outline.js";
import { Entry } from "../dialogs/entry.js";
import { form } from "../dialogs/form.js";
import { pick } from "../dialogs/picker.js";
import { prompt } from "../dialogs/prompt.js";
import type { Action, Host } from "../pane.js";
import { portChoices } from "./ports.js";

type Ends = Pick<Routing, "from" | "to">;

function editRouting(host: Host, ends: Ends): void {
  form(host, `Routing ${refText(ends.from)} ~ ${refText(ends.to)}`, () => {
    const routing = host.link.patch.routings.find((other) => sameEnds(other, ends));
    return routing ? routingControls(routing) : [];
  });
}

async function addRouting(host: Host, ends: Ends): Promise<void> {
  const exists = host.link.patch.routings.some((other) => sameEnds(other, ends));
  if (!exists) await host.send({ do: "route", ...endsOf(ends), depth: FIRST_DEPTH });
  editRouting(host, ends);
}

function pickTarget(host: Host, from: PortRef): void {
  const many = (): void =>
    prompt(host, {
      title: "Modulate several",
      about: 'A target with * in place of any part of the module\'s id, such as "osc_*.timbre".',
      entry: new Entry("*."),
      accept: (text) => addRouting(host, { from, to: findTarget(host.link.patch, text) }),
    });
  pick(host, `Let ${refText(from)} modulate…`, [
    ...portChoices(portsIn(host.link.patch, "input", isSettable), (to) => addRouting(host, { from, to })),
    { name: "several (*)", detail: "The same input of every module whose id matches a pattern", choose: many },
  ]);
}

/** Asks for whichever ends are not given. */
export function modulate(host: Host, { from, to }: Partial<Ends> = {}): void {
  if (from) {
    pickTarget(host, from);
    return;
  }
  const next = (source: PortRef): unknown => (to ? addRouting(host, { from: source, to }) : pickTarget(host, source));
  const sources = portChoices(modulators(host.link.patch), next);
  if (sources.length === 0) refuse("Nothing in the rack can modulate. Press a to add an LFO or an envelope.");
  pick(host, to ? `Modulate ${refText(to)} by…` : "Modulate by…", sources);
}

export function routingActions(host: Host, routing: Routing): Action[] {
  const remove = (): unknown => host.send({ do: "unroute", ...endsOf(routing) }, "Removed the routing.");
  return [
    { keys: ["enter"], label: "edit", run: () => editRouting(host, routing) },
    { keys: ["x", "delete"], label: "remove", run: remove },
    host.scope.watch(routing.from, "output"),
  ];
}
