// Cables and routings.

import { type ReactNode, useState } from "react";
import { cableWarning } from "../../../../rack/cables.js";
import { printable } from "../../../../rack/names.js";
import { type Cable, type Routing, refText } from "../../../../rack/patch.js";
import { portSpec } from "../../../../rack/ports.js";
import { cableControls, routingControls } from "../../../common/controls.js";
import { cableNotes, routingNotes } from "../../../common/editing.js";
import { Chooser, Prompt, RemoveButton } from "../controls/field.js";
import { usePatch } from "../link/store.js";
import { addRouting, keyOf, remove } from "../patch/edits.js";
import { type Link, select } from "../patch/state.js";
import { portChoices } from "./choices.js";
import { Controls } from "./controls.js";
import { Scope } from "./scope.js";

const titleOf = ({ from, to }: Pick<Link, "from" | "to">): string => printable(`${refText(from)} → ${refText(to)}`);

export function LinkList({
  cables = [],
  routings = [],
}: {
  cables?: readonly Cable[];
  routings?: readonly Routing[];
}): ReactNode {
  const rows: [Link, string][] = [
    ...cables.map((cable): [Link, string] => [{ kind: "cable", ...cable }, cableNotes(cable)]),
    ...routings.map((routing): [Link, string] => [{ kind: "routing", ...routing }, routingNotes(routing)]),
  ];
  return rows.map(([link, notes]) => (
    <div key={keyOf(link)} className="item">
      <button type="button" onClick={() => select(link)}>
        {titleOf(link)}
        <small>
          {link.kind} {notes}
        </small>
      </button>
      <RemoveButton label={`Remove the ${link.kind}`} onClick={() => remove(link)} />
    </div>
  ));
}

function LinkHead({ link }: { link: Link }): ReactNode {
  const patch = usePatch();
  return (
    <>
      <h2>
        {titleOf(link)} <small>{link.kind}</small>
      </h2>
      <Scope name={refText(link.from)} port={portSpec(patch, link.from, "output")} />
    </>
  );
}

export function CableDetails({ cable }: { cable: Cable }): ReactNode {
  const link: Link = { kind: "cable", ...cable };
  const warning = cableWarning(usePatch(), cable);
  return (
    <>
      <LinkHead link={link} />
      {warning && <p className="problem">{warning}</p>}
      <Controls of={keyOf(link)} controls={cableControls(cable)} />
      <button type="button" onClick={() => remove(link)}>
        Unplug
      </button>
    </>
  );
}

export function RoutingDetails({ routing }: { routing: Routing }): ReactNode {
  const link: Link = { kind: "routing", ...routing };
  return (
    <>
      <LinkHead link={link} />
      <Controls of={keyOf(link)} controls={routingControls(routing)} />
      <button type="button" onClick={() => remove(link)}>
        Remove
      </button>
    </>
  );
}

export function Routings(): ReactNode {
  const patch = usePatch();
  const [from, setFrom] = useState<string>();
  return (
    <>
      <p className="hint">A routing lets any output move a knob about its setting, which stays as it is.</p>
      <LinkList routings={patch.routings} />
      <h3>New routing</h3>
      <Chooser
        label={from ? printable(`From ${from}`) : "From…"}
        choices={() => portChoices(patch, "output", setFrom)}
      />
      {from && (
        <>
          <Chooser label="To…" choices={() => portChoices(patch, "input", (to) => addRouting(from, to))} />
          <Prompt label="Or to several: osc_*.timbre" action="Route" accept={(to) => addRouting(from, to)} />
        </>
      )}
    </>
  );
}
