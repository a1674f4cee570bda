// One input or output: its value, what is patched to it, and all that can be done with it.

import type { PortSpec } from "../../../rack/module-spec.js";
import { type Cable, type Patch, type PortRef, type Routing, refText } from "../../../rack/patch.js";
import { type Direction, findPort, portSpec, restingValue } from "../../../rack/ports.js";
import { formatValue } from "../../../rack/values.js";
import { isSettable } from "../../common/editing.js";
import { linksAt, outline } from "../../common/outline.js";
import type { Host } from "../screen.js";
import { type Field, fieldRow } from "../widgets/field.js";
import { list, type Row } from "../widgets/list.js";
import { kindOf } from "../widgets/port-picker.js";
import { cableRow, patchFrom } from "./cables.js";
import { learn } from "./midi.js";
import { pickPot } from "./pots.js";
import { modulate, routingRow } from "./routings.js";
import { openScope } from "./scope.js";

/** A gate that is a jack has a value too, but is mostly patched. */
export const isKnob = (port: PortSpec): boolean => port.type === "cv" || (isSettable(port) && port.param === true);

/** Refuses if the port is gone. */
const specOf = (patch: Patch, ref: PortRef, direction: Direction): PortSpec =>
  portSpec(patch, findPort(patch, refText(ref), direction), direction);

function inputField(host: Host, ref: PortRef): Field {
  const { patch, engine } = host.instrument;
  const { cables, routings } = linksAt(patch, ref, "input");
  // Only what leads somewhere is computed, so any other port holds a stale value.
  const moves = cables.length + routings.length > 0 && outline(patch).heard.has(ref.module);
  return {
    spec: specOf(patch, ref, "input"),
    title: refText(ref),
    value: restingValue(patch, ref),
    modulated: moves ? () => engine.valueAt(ref, "input") : undefined,
    set: (value) => host.send({ do: "set", to: refText(ref), value, gesture: true }),
  };
}

function portRows(host: Host, ref: PortRef, direction: Direction): Row[] {
  const { patch } = host.instrument;
  const port = specOf(patch, ref, direction);
  const isInput = direction === "input";
  const settable = isInput && isSettable(port);
  const { cables, routings } = linksAt(patch, ref, direction);
  const far = ({ from, to }: Cable | Routing): string => (isInput ? `from ${refText(from)}` : `to ${refText(to)}`);
  const rows: (Row | false)[] = [
    settable && { ...fieldRow(host, () => inputField(host, ref)), label: "Value", about: undefined },
    { label: "+ Add a cable", press: () => patchFrom(host, ref, direction) },
    (isInput ? settable : port.type !== "spectrum") && {
      label: "+ Add a routing",
      press: () => modulate(host, isInput ? { to: ref } : { from: ref }),
    },
    settable && { label: "Put on a pot", press: () => pickPot(host, ref) },
    settable && host.can("learn") && { label: "MIDI learn", press: () => learn(host, ref) },
    settable && {
      label: "Set to default",
      value: formatValue(port, port.default),
      press: () => host.send({ do: "set", to: refText(ref), value: port.default }),
    },
    port.type !== "spectrum" && { label: "Scope", press: () => openScope(host, { ref, direction }) },
    ...cables.map((cable) => ({ ...cableRow(host, cable), group: "Cables", label: far(cable) })),
    ...routings.map((routing) => ({ ...routingRow(host, routing), group: "Routings", label: far(routing) })),
  ];
  return rows.filter((row) => row !== false);
}

function openPort(host: Host, ref: PortRef, direction: Direction): void {
  list(host, refText(ref), () => portRows(host, ref, direction));
}

export function knobRow(host: Host, ref: PortRef): Row {
  return { ...fieldRow(host, () => inputField(host, ref)), hold: () => openPort(host, ref, "input") };
}

export function jackRow(host: Host, module: string, port: PortSpec): Row {
  const ref = { module, port: port.name };
  const { cables, routings } = linksAt(host.instrument.patch, ref, port.direction);
  return {
    label: port.name,
    value: cables.length + routings.length > 0 ? "patched" : kindOf(port),
    about: port.description,
    press: () => openPort(host, ref, port.direction),
  };
}
