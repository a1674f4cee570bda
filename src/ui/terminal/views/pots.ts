// The pot pages.

import { positionOf } from "../../../rack/module-spec.js";
import { quote } from "../../../rack/names.js";
import { type PotPage, type PotTarget, refText } from "../../../rack/patch.js";
import { portSpec, restingValue } from "../../../rack/ports.js";
import { formatValue } from "../../../rack/values.js";
import type { PotPlace } from "../../common/controls.js";
import { Entry } from "../dialogs/entry.js";
import { prompt } from "../dialogs/prompt.js";
import { slider } from "../draw/gauges.js";
import { pad, padName } from "../draw/text.js";
import type { Host, View } from "../pane.js";
import type { Row } from "../row-list.js";
import { POTS, pickPotTarget, targetActions } from "../tasks/pots.js";
import { listView } from "./list-view.js";

/** What a rack without pages gets with its first target. */
const FIRST_PAGE: PotPage = { name: "Page 1", pots: {} };

function pageRow(host: Host, { name }: PotPage, page: number): Row {
  const showing = page === host.link.page;
  const rename = (): void =>
    prompt(host, {
      title: `Name of page ${page}`,
      about: "Shown on the instrument's display.",
      entry: new Entry(name, true),
      accept: (text) => host.send({ do: "rename_page", page, name: text || `Page ${page}` }),
    });
  return {
    id: `${page}`,
    line: () => [
      [`${page}  ${name} `, "bold"],
      [showing ? " ● on the pots" : "", "info"],
    ],
    about: "A page gives each of the pots something to move. One page is on the pots at a time.",
    actions: () => [
      { keys: ["enter"], label: "put on the pots", run: () => host.send({ do: "page", page }) },
      { keys: ["r"], label: "name", run: rename },
      {
        keys: ["x", "delete"],
        label: "remove",
        run: () => host.send({ do: "remove_page", page }, `Removed ${quote(name)}.`),
      },
    ],
  };
}

function targetRow(host: Host, place: PotPlace, target: PotTarget, index: number): Row {
  const { patch } = host.link;
  const port = portSpec(patch, target.to, "input");
  const value = restingValue(patch, target.to);
  const range = `${formatValue(port, target.min)} … ${formatValue(port, target.max)}`;
  return {
    id: `${place.page} ${place.pot} ${index}`,
    line: (width) => [
      [pad(`   ${index === 0 ? `P${place.pot}` : " +"} ${target.name ?? ""}`, Math.floor(width * 0.24))],
      [` ${padName(refText(target.to), Math.floor(width * 0.26))} `],
      ...slider(Math.floor(width * 0.11), positionOf(port, value)),
      [` ${pad(formatValue(port, value), 9)} `],
      [range, "dim"],
    ],
    about: `Pot ${place.pot} moves ${refText(target.to)} over ${range}. ${port.description}`,
    actions: () => targetActions(host, place, target),
  };
}

function freeRow(host: Host, place: PotPlace): Row {
  return {
    id: `${place.page} ${place.pot} 0`,
    line: () => [[`   P${place.pot} free `, "dim"]],
    about: "This pot does nothing on this page. A pot can move several values at once.",
    actions: () => [{ keys: ["enter", "p"], label: "choose a target", run: () => pickPotTarget(host, place) }],
  };
}

export function potsView(host: Host): View {
  const rows = (): Row[] => {
    const { pages } = host.link.patch;
    return (pages.length > 0 ? pages : [FIRST_PAGE]).flatMap((page, index) => [
      ...(page === FIRST_PAGE ? [] : [pageRow(host, page, index + 1)]),
      ...POTS.flatMap((pot) => {
        const place = { page: index + 1, pot };
        const targets = page.pots[pot] ?? [];
        return targets.length > 0
          ? targets.map((target, i) => targetRow(host, place, target, i))
          : freeRow(host, place);
      }),
    ]);
  };
  const addPage = (): unknown => host.send({ do: "add_page" }, "Added a page, at the end.");
  return listView({ name: "Pots", rows, empty: "", actions: [{ keys: ["+"], label: "new page", run: addPage }] });
}
