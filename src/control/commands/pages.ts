// The commands that choose and edit pot pages. Pages and pots count from 1.
import * as v from "valibot";
import { matchName, quote, suggest } from "../../rack/names.js";
import { POT_COUNT, readPotTarget } from "../../rack/pages.js";
import { type PotTarget, sameRef } from "../../rack/patch.js";
import { findPort } from "../../rack/ports.js";
import { potTargetEntries } from "../../rack/preset-shape.js";
import { refuse } from "../../rack/problems.js";
import { flag, text, whole } from "../../rack/shapes.js";
import type { Instrument } from "../instrument.js";
import { type Command, command } from "./command.js";

const pageShape = v.union([v.number(), v.string()], "should be a page's number or its name.");
const page = v.optional(pageShape);
const pot = whole(1, POT_COUNT);

/** Without a number or name, the page that is showing. */
function findPage({ patch, pots }: Instrument, wanted: number | string | undefined): number {
  const names = patch.pages.map(({ name }) => name);
  const index =
    typeof wanted === "string" ? names.indexOf(matchName(wanted, names) ?? "\0") : (wanted ?? pots.index + 1) - 1;
  if (patch.pages[index]) return index;
  if (typeof wanted === "string") refuse(`There is no page ${quote(wanted)}. ${suggest(wanted, names)}`);
  return refuse(`There is no page ${index + 1}. The rack has ${names.length}.`);
}

/** A rack without pages gets its first. */
function editTargets(
  instrument: Instrument,
  where: { page?: number | string | undefined; pot: number },
  edit: (targets: readonly PotTarget[]) => PotTarget[],
  gesture?: string | false,
): void {
  const { patch } = instrument;
  const index = patch.pages.length === 0 && (where.page ?? 1) === 1 ? 0 : findPage(instrument, where.page);
  const { name, pots } = patch.pages[index] ?? { name: "Page 1", pots: {} };
  const entries = Object.entries({ ...pots, [where.pot]: edit(pots[where.pot] ?? []) });
  const edited = { name, pots: Object.fromEntries(entries.filter(([, targets]) => targets.length > 0)) };
  instrument.edit({ ...patch, pages: patch.pages.toSpliced(index, 1, edited) }, { gesture });
}

export const pageCommands: Command[] = [
  command("page", { page: pageShape }, (instrument, { page }) => instrument.pots.turnTo(findPage(instrument, page))),

  command("add_page", { name: v.optional(text) }, (instrument, { name }) => {
    const { patch } = instrument;
    const number = patch.pages.length + 1;
    instrument.edit({ ...patch, pages: [...patch.pages, { name: name ?? `Page ${number}`, pots: {} }] });
    return { page: number };
  }),

  command("rename_page", { page, name: text }, (instrument, { page, name }) => {
    const { patch } = instrument;
    const index = findPage(instrument, page);
    instrument.edit({ ...patch, pages: patch.pages.map((other, i) => (i === index ? { ...other, name } : other)) });
  }),

  command("remove_page", { page }, (instrument, { page }) => {
    instrument.edit({ ...instrument.patch, pages: instrument.patch.pages.toSpliced(findPage(instrument, page), 1) });
  }),

  // Adds a target to a pot, or replaces the one that it has for the same input.
  command(
    "map",
    { page, pot, ...potTargetEntries, gesture: v.optional(flag) },
    (instrument, { page, pot, gesture, ...written }) => {
      const target = readPotTarget(instrument.patch, written);
      const upsert = (targets: readonly PotTarget[]): PotTarget[] => {
        const index = targets.findIndex(({ to }) => sameRef(to, target.to));
        return index < 0 ? [...targets, target] : targets.with(index, target);
      };
      editTargets(instrument, { page, pot }, upsert, gesture && `target ${pot} ${written.to}`);
    },
  ),

  // Without `to`, frees the pot of all its targets.
  command("unmap", { page, pot, to: v.optional(text) }, (instrument, { page, pot, to }) => {
    const ref = to === undefined ? undefined : findPort(instrument.patch, to, "input");
    editTargets(instrument, { page, pot }, (targets) => {
      const kept = targets.filter((target) => ref !== undefined && !sameRef(target.to, ref));
      return kept.length < targets.length ? kept : refuse(`Pot ${pot} does not move ${to ? quote(to) : "anything"}.`);
    });
  }),
];
