// Choosing a port.
import type { PortSpec } from "../../../rack/module-spec.js";
import { type PortRef, refText } from "../../../rack/patch.js";
import { type Direction, portsOf } from "../../../rack/ports.js";
import { outline } from "../../common/outline.js";
import type { Choice } from "../dialogs/picker.js";
import type { Host } from "../pane.js";

export function portChoice(ref: PortRef, port: PortSpec, choose: () => unknown): Choice {
  return { name: refText(ref), tag: [port.param ? "knob" : port.type, port.type], detail: port.description, choose };
}

/** A choice for each port in the rack that is `wanted`, in signal order. */
export function portChoices(
  { link }: Host,
  direction: Direction,
  wanted: (port: PortSpec, module: string) => boolean,
  choose: (ref: PortRef) => unknown,
): Choice[] {
  return outline(link.patch).modules.flatMap(([id, module]) =>
    portsOf(module, direction)
      .filter((port) => wanted(port, id))
      .map((port) => {
        const ref = { module: id, port: port.name };
        return portChoice(ref, port, () => choose(ref));
      }),
  );
}
