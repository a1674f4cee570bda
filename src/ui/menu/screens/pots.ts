// Pot pages, and what each pot moves. Pages and pots count from 1.

import { quote } from "../../../rack/names.js";
import { type Patch, type PortRef, type PotPage, type PotTarget, refText, sameRef } from "../../../rack/patch.js";
import { refuse } from "../../../rack/problems.js";
import { type PotPlace, remap, targetControls, targetsAt } from "../../common/controls.js";
import { isSettable } from "../../common/editing.js";
import { portsIn } from "../../common/outline.js";
import type { Host } from "../screen.js";
import { controlRows } from "../widgets/field.js";
import { askName } from "../widgets/keyboard.js";
import { list, type Row } from "../widgets/list.js";
import { type Candidate, pickPort } from "../widgets/port-picker.js";
import { confirm } from "../widgets/text.js";

const pageAt = ({ instrument }: Host, page: number): PotPage =>
  instrument.patch.pages[page - 1] ?? refuse(`Page ${page} is gone.`);

function openTarget(host: Host, place: PotPlace, to: PortRef): void {
  const target = (): PotTarget =>
    targetsAt(host.instrument.patch, place).find((other) => sameRef(other.to, to)) ??
    refuse(`${refText(to)} has left the pot.`);
  const change = (changes: Partial<PotTarget>): unknown => host.send(remap(place, target(), changes));
  const rename = (): void => askName(host, "Pot", target().name ?? to.port, (name) => change({ name }));
  const remove = (): unknown => host.send({ do: "unmap", ...place, to: refText(to) });
  list(host, `Pot ${place.pot}: ${refText(to)}`, () => [
    ...controlRows(host, () => targetControls(host.instrument.patch, place, target())),
    { label: "Invert", about: "Swaps the two ends", press: () => change({ min: target().max, max: target().min }) },
    { label: "Name", value: target().name, about: "Shown when it is turned", press: rename },
    { label: "Remove", about: "Takes this off the pot", press: remove },
  ]);
}

function assign(host: Host, place: PotPlace, to: PortRef, finish: () => void): void {
  finish();
  const exists = targetsAt(host.instrument.patch, place).some((other) => sameRef(other.to, to));
  if (!exists) host.send({ do: "map", ...place, to: refText(to) });
  openTarget(host, place, to);
}

function pickTarget(host: Host, place: PotPlace): void {
  const finish = host.mark();
  const inputs = (patch: Patch): Candidate[] => portsIn(patch, "input", isSettable);
  pickPort(host, `Pot ${place.pot} moves...`, inputs, ({ ref }) => assign(host, place, ref, finish));
}

function openPot(host: Host, place: PotPlace): void {
  list(host, `Pot ${place.pot}`, () => [
    ...(pageAt(host, place.page).pots[place.pot] ?? []).map(({ to }) => ({
      label: refText(to),
      press: () => openTarget(host, place, to),
    })),
    { label: "+ Add a target", press: () => pickTarget(host, place) },
  ]);
}

function potRows(host: Host, page: number, choose: (place: PotPlace) => void): Row[] {
  return host.box.board.pots.map((_, index) => {
    const place = { page, pot: index + 1 };
    const targets = targetsAt(host.instrument.patch, place);
    const name = targets.find((target) => target.name)?.name ?? (targets[0] ? refText(targets[0].to) : "free");
    const value = targets.length > 1 ? `${name} +${targets.length - 1}` : name;
    return { label: `Pot ${place.pot}`, value, press: () => choose(place) };
  });
}

/** Offers the pots of the page that is showing, starting at the first free one. */
export function pickPot(host: Host, to: PortRef): void {
  const { index, page } = host.instrument.pots;
  const finish = host.mark();
  const rows = (): Row[] => potRows(host, index + 1, (place) => assign(host, place, to, finish));
  list(host, `A pot of ${page?.name ?? "page 1"}`, rows, rows().find(({ value }) => value === "free")?.label);
}

/** The pots play the page that is being edited, so that a new target can be tried at once. */
function openPage(host: Host, page: number): void {
  host.send({ do: "page", page });
  const finish = host.mark();
  const choose = (place: PotPlace): void =>
    (targetsAt(host.instrument.patch, place).length > 0 ? openPot : pickTarget)(host, place);
  const rename = (): void =>
    askName(host, "Page", pageAt(host, page).name, (name) => host.send({ do: "rename_page", page, name }));
  const remove = (): void =>
    confirm(
      host,
      "Remove",
      `This removes the page ${quote(pageAt(host, page).name)}, with all that its pots do.`,
      () => {
        finish();
        host.send({ do: "remove_page", page });
      },
    );
  list(host, `Page ${page}`, () => [
    ...potRows(host, page, choose),
    { label: "Name", value: pageAt(host, page).name, press: rename },
    { label: "Remove page", press: remove },
  ]);
}

export function listPages(host: Host): void {
  const { instrument } = host;
  const rows = (): Row[] => [
    ...instrument.patch.pages.map(({ name }, index) => ({
      id: String(index),
      label: name,
      value: index === instrument.pots.index ? "showing" : "",
      press: () => openPage(host, index + 1),
    })),
    { label: "+ Add a page", press: () => openPage(host, host.send({ do: "add_page" }).page as number) },
  ];
  list(host, "Pot pages", rows, String(instrument.pots.index));
}
