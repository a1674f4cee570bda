// The edits that more than one part of the patch view offers.

import type { Offer } from "../../../../rack/offers.js";
import { type Patch, refText, sameEnds } from "../../../../rack/patch.js";
import { portSpec, portsOf, splitRef } from "../../../../rack/ports.js";
import { addCommand, endsOf, FIRST_DEPTH, rankedOffers } from "../../../common/editing.js";
import { send } from "../link/control.js";
import { tell } from "../link/store.js";
import { type LinkKind, type Port, type Selection, select, useEditor } from "./state.js";

function routingOffers(patch: Patch, { ref: start, direction }: Port): Offer[] {
  const isSpectrum = portSpec(patch, start, direction).type === "spectrum";
  return [...patch.modules].flatMap(([id, module]) =>
    portsOf(module, direction === "output" ? "input" : "output").map((port): Offer => {
      const ref = { module: id, port: port.name };
      const ends = direction === "output" ? { from: start, to: ref } : { from: ref, to: start };
      const exists = patch.routings.some((routing) => sameEnds(routing, ends));
      const reason =
        isSpectrum || port.type === "spectrum"
          ? "A spectrum cannot be part of a routing. Use a cable."
          : exists
            ? "They are joined already."
            : undefined;
      return { ref, port, ...endsOf(ends), verdict: reason ? "no" : "yes", reason };
    }),
  );
}

export const offersFor = (patch: Patch, kind: LinkKind, start: Port): Offer[] =>
  kind === "cable" ? rankedOffers(patch, start.ref, start.direction) : routingOffers(patch, start);

/** A new routing is selected, as its depth is the next thing to set. */
export async function addRouting(from: string, to: string): Promise<void> {
  if (await send({ do: "route", from, to, depth: FIRST_DEPTH })) {
    select({ kind: "routing", from: splitRef(from), to: splitRef(to) });
  }
}

export async function join(kind: LinkKind, { from, to, verdict, reason = "" }: Offer): Promise<void> {
  if (verdict === "no") tell("warn", reason);
  else if (kind === "routing") await addRouting(from, to);
  else if ((await send({ do: "connect", from, to, feedback: verdict === "feedback" })) && verdict === "feedback") {
    tell("info", reason);
  }
}

export async function addModule(type: string): Promise<void> {
  const reply = await send(addCommand(type));
  if (reply) useEditor.setState({ selection: { kind: "module", id: reply.id as string } });
}

export function remove(selection: Selection | undefined): void {
  if (!selection || selection.kind === "port") return;
  if (selection.kind === "module") void send({ do: "remove", id: selection.id });
  else void send({ do: selection.kind === "cable" ? "disconnect" : "unroute", ...endsOf(selection) });
}

export const keyOf = ({ kind, from, to }: Extract<Selection, { from: unknown }>): string =>
  JSON.stringify([kind, refText(from), refText(to)]);
