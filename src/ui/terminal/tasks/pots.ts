// Putting an input on a pot, and changing how the pot moves it.

import { POT_COUNT } from "../../../rack/pages.js";
import { type PortRef, type PotTarget, refText, sameRef } from "../../../rack/patch.js";
import { type PotPlace, remap, targetControls, targetsAt } from "../../common/controls.js";
import { isSettable } from "../../common/editing.js";
import { portsIn } from "../../common/outline.js";
import { Entry } from "../dialogs/entry.js";
import { form } from "../dialogs/form.js";
import { type Choice, pick } from "../dialogs/picker.js";
import { prompt } from "../dialogs/prompt.js";
import type { Action, Host } from "../pane.js";
import { portChoices } from "./ports.js";

export const POTS = Array.from({ length: POT_COUNT }, (_, index) => index + 1);

function editTarget(host: Host, place: PotPlace, to: PortRef): void {
  form(host, `Pot ${place.pot} moves ${refText(to)}`, () => {
    const target = targetsAt(host.link.patch, place).find((other) => sameRef(other.to, to));
    return target ? targetControls(host.link.patch, place, target) : [];
  });
}

async function assign(host: Host, place: PotPlace, to: PortRef): Promise<void> {
  const exists = targetsAt(host.link.patch, place).some((other) => sameRef(other.to, to));
  if (!exists) await host.send({ do: "map", ...place, to: refText(to) });
  editTarget(host, place, to);
}

export function pickPotTarget(host: Host, place: PotPlace): void {
  const choices = portChoices(portsIn(host.link.patch, "input", isSettable), (to) => assign(host, place, to));
  pick(host, `Let pot ${place.pot} move…`, choices);
}

/** Offers the pots of the page that is showing, starting at the first free one. */
export function pickPot(host: Host, to: PortRef): void {
  const { page, patch } = host.link;
  const choices = POTS.map((pot): Choice => {
    const moves = targetsAt(host.link.patch, { page, pot }).map((target) => refText(target.to));
    return { name: `Pot ${pot}`, detail: moves.join(", ") || "free", choose: () => assign(host, { page, pot }, to) };
  });
  const title = `Put ${refText(to)} on a pot of ${patch.pages[page - 1]?.name ?? "page 1"}`;
  pick(host, title, choices, choices.find(({ detail }) => detail === "free")?.name);
}

export function targetActions(host: Host, place: PotPlace, target: PotTarget): Action[] {
  const to = refText(target.to);
  const rename = (): void =>
    prompt(host, {
      title: `Name of pot ${place.pot}`,
      about: "What the instrument's display calls the pot. Without a name, it shows the input's.",
      entry: new Entry(target.name, true),
      accept: (name) => host.send(remap(place, target, { name: name || undefined })),
    });
  return [
    { keys: ["enter"], label: "range", run: () => editTarget(host, place, target.to) },
    { keys: ["p"], label: "add target", run: () => pickPotTarget(host, place) },
    { keys: ["r"], label: "name", run: rename },
    { keys: ["x", "delete"], label: "remove", run: () => host.send({ do: "unmap", ...place, to }) },
  ];
}
