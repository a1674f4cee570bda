// Cables and routings.
import { type ReactNode, useState } from "react";
import { cableWarning } from "../../../../rack/cables.js";
import { printable } from "../../../../rack/names.js";
import { type Cable, ROUTING_MODES, type Routing, refText } from "../../../../rack/patch.js";
import { portSpec } from "../../../../rack/ports.js";
import { cableNotes, endsOf, routingNotes } from "../../../common/editing.js";
import {
  ATTENUATION,
  BOUNDED,
  CURVE,
  DEPTH,
  FEEDBACK,
  FUNCTION,
  FUNCTIONS,
  ROUTING_MODE,
} from "../../../common/specs.js";
import { Chooser, Field, Prompt, RemoveButton } from "../controls/field.js";
import { send, sendLatest } from "../link/control.js";
import { usePatch } from "../link/store.js";
import { addRouting, keyOf, remove } from "../patch/edits.js";
import { type Link, select } from "../patch/state.js";
import { portChoices } from "./choices.js";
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
  const changed = (changes: Partial<Cable>): object => ({ do: "connect", ...cable, ...changes, ...endsOf(cable) });
  return (
    <>
      <LinkHead link={link} />
      {warning && <p className="problem">{warning}</p>}
      <Field
        spec={ATTENUATION}
        value={cable.attenuation}
        set={(attenuation) => sendLatest(keyOf(link), { ...changed({ attenuation }), gesture: true })}
      />
      <Field
        spec={FUNCTION}
        value={FUNCTIONS.indexOf(cable.function)}
        set={(i) => send(changed({ function: FUNCTIONS[i] }))}
      />
      <Field spec={FEEDBACK} value={Number(cable.feedback)} set={(on) => send(changed({ feedback: on === 1 }))} />
      <button type="button" onClick={() => remove(link)}>
        Unplug
      </button>
    </>
  );
}

export function RoutingDetails({ routing }: { routing: Routing }): ReactNode {
  const link: Link = { kind: "routing", ...routing };
  const changed = (changes: Partial<Routing>): object => ({ do: "route", ...routing, ...changes, ...endsOf(routing) });
  const turn = (changes: Partial<Routing>): Promise<void> =>
    sendLatest(keyOf(link), { ...changed(changes), gesture: true });
  return (
    <>
      <LinkHead link={link} />
      <Field spec={DEPTH} value={routing.depth} set={(depth) => turn({ depth })} />
      <Field spec={CURVE} value={routing.curve} set={(curve) => turn({ curve })} />
      <Field
        spec={ROUTING_MODE}
        value={ROUTING_MODES.indexOf(routing.mode)}
        set={(i) => send(changed({ mode: ROUTING_MODES[i] }))}
      />
      <Field spec={BOUNDED} value={Number(routing.bounded)} set={(on) => send(changed({ bounded: on === 1 }))} />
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
