// Patching a cable, and changing one.

import { printable, quote } from "../../../rack/names.js";
import { type Cable, type PortRef, refText, sameEnds } from "../../../rack/patch.js";
import { type Direction, findModule, findPort, portSpec } from "../../../rack/ports.js";
import { refuse } from "../../../rack/problems.js";
import { cableControls } from "../../common/controls.js";
import { addCommand, endsOf, rankedOffers } from "../../common/editing.js";
import { hasOutput, portsIn } from "../../common/outline.js";
import { form } from "../dialogs/form.js";
import { type Choice, pick } from "../dialogs/picker.js";
import type { Action, Host } from "../pane.js";
import { portChoice, portChoices } from "./ports.js";

/** Offers the ports that face `start`: first the free jacks of its own kind, and last the refused. */
export function patchFrom(host: Host, start: PortRef, direction: Direction): void {
  const { patch } = host.link;
  const own = portSpec(patch, findPort(patch, refText(start), direction), direction);
  const taken = new Set(patch.cables.map(({ to }) => refText(to)));
  const join = (from: string, to: string, feedback = false): unknown =>
    host.send({ do: "connect", from, to, feedback }, printable(`Patched ${from} → ${to}.`));

  const choices = rankedOffers(patch, start, direction).map(({ ref, port, from, to, verdict, reason }): Choice => {
    const choice = portChoice({ ref, port }, () => join(from, to, verdict === "feedback"));
    const inUse = direction === "output" && taken.has(to) ? "(in use) " : "";
    const mark = verdict === "yes" ? inUse : verdict === "warn" ? "(!) " : "(feedback) ";
    return { ...choice, detail: mark + choice.detail, about: reason, refusal: verdict === "no" ? reason : undefined };
  });
  if (direction === "output" && own.type === "audio" && !hasOutput(patch)) {
    choices.unshift({
      name: "a new Output",
      tag: ["audio", "audio"],
      detail: "Adds an Output, where the rack is heard, and patches to it",
      choose: async () => join(refText(start), `${(await host.send(addCommand("Output"))).id}.in_l`),
    });
  }
  if (choices.length === 0) refuse(`There is nothing to patch ${quote(refText(start))} to. Press a to add a module.`);
  pick(host, direction === "output" ? `Cable from ${refText(start)} to…` : `Cable to ${refText(start)} from…`, choices);
}

/** Starts from one of a module's outputs, or of the rack's. A module without any is patched into. */
export function patchAnew(host: Host, id?: string): void {
  const hasOutputs = id === undefined || findModule(host.link.patch, id)[1].spec.outputs.length > 0;
  const direction = hasOutputs ? "output" : "input";
  const ports = portsIn(host.link.patch, direction).filter(({ ref }) => ref.module === (id ?? ref.module));
  const choices = portChoices(ports, (ref) => patchFrom(host, ref, direction));
  if (choices.length === 0) refuse("There is nothing to patch yet. Press a to add a module.");
  if (choices.length === 1) choices[0]?.choose();
  else pick(host, hasOutputs ? "Cable from…" : "Cable to…", choices);
}

function editCable(host: Host, ends: Cable): void {
  form(host, `Cable ${refText(ends.from)} → ${refText(ends.to)}`, () => {
    const cable = host.link.patch.cables.find((other) => sameEnds(other, ends));
    return cable ? cableControls(cable) : [];
  });
}

export function cableActions(host: Host, cable: Cable): Action[] {
  const unplug = (): unknown => host.send({ do: "disconnect", ...endsOf(cable) }, "Unplugged the cable.");
  return [
    { keys: ["enter"], label: "edit", run: () => editCable(host, cable) },
    { keys: ["x", "delete"], label: "unplug", run: unplug },
    host.scope.watch(cable.from, "output"),
  ];
}
