// Patching a cable, and changing one.

import type { Offer } from "../../../rack/offers.js";
import { type Cable, type Patch, type PortRef, refText } from "../../../rack/patch.js";
import { type Direction, findPort, portSpec } from "../../../rack/ports.js";
import { cableControls } from "../../common/controls.js";
import { addCommand, cableNotes, endsOf, rankedOffers } from "../../common/editing.js";
import { hasOutput, portsIn } from "../../common/outline.js";
import type { Host } from "../screen.js";
import { controlRows } from "../widgets/field.js";
import { list, type Row } from "../widgets/list.js";
import { type Candidate, pickPort } from "../widgets/port-picker.js";
import { bySource, current, endsText, linkRow } from "./links.js";

const NOTES: Partial<Record<Offer["verdict"], string>> = { warn: "caution", feedback: "loop" };

/** Offers only the ports that can take the cable, the likeliest first. */
export function patchFrom(host: Host, start: PortRef, direction: Direction, finish = host.mark()): void {
  const join = (from: string, to: string, feedback = false): void => {
    finish();
    host.send({ do: "connect", from, to, feedback }, `Patched ${from} > ${to}`);
  };
  const offers = (patch: Patch): (Offer & Candidate)[] => {
    const taken = new Set(direction === "output" ? patch.cables.map(({ to }) => refText(to)) : []);
    return rankedOffers(patch, findPort(patch, refText(start), direction), direction)
      .filter(({ verdict }) => verdict !== "no")
      .map((offer) => {
        const note = NOTES[offer.verdict] ?? (taken.has(offer.to) ? "in use" : undefined);
        return { ...offer, note, about: offer.reason };
      });
  };
  const newOutput: Row = {
    label: "+ A new Output",
    about: "Where the rack is heard",
    press: () => join(refText(start), `${host.send(addCommand("Output")).id}.in_l`),
  };
  const withOutput = (rows: Row[]): Row[] => {
    const { patch } = host.instrument;
    const isSound = direction === "output" && portSpec(patch, start, direction).type === "audio";
    return isSound && !hasOutput(patch) ? [newOutput, ...rows] : rows;
  };
  const heading = direction === "output" ? `${refText(start)} to...` : `${refText(start)} from...`;
  pickPort(host, heading, offers, ({ from, to, verdict }) => join(from, to, verdict === "feedback"), withOutput);
}

function openCable(host: Host, cable: Cable): void {
  const unplug = (): unknown => host.send({ do: "disconnect", ...endsOf(cable) }, "Removed the cable");
  list(host, endsText(cable), () => [
    ...controlRows(host, () => cableControls(current(host.instrument.patch.cables, cable))),
    { label: "Remove", about: "Unplugs the cable", press: unplug },
  ]);
}

export const cableRow = (host: Host, cable: Cable): Row =>
  linkRow(cable, cableNotes(cable), () => openCable(host, cable));

export function listCables(host: Host): void {
  const add = (): void => {
    const finish = host.mark();
    const outputs = (patch: Patch): Candidate[] => portsIn(patch, "output");
    pickPort(host, "Cable from...", outputs, ({ ref }) => patchFrom(host, ref, "output", finish));
  };
  list(host, "Cables", () => [
    { label: "+ Add a cable", press: add },
    ...bySource(host.instrument.patch.cables).map((cable) => cableRow(host, cable)),
  ]);
}
