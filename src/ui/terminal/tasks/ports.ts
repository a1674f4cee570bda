// Choosing a port.
import { type PortRef, refText } from "../../../rack/patch.js";
import type { RackPort } from "../../common/outline.js";
import type { Choice } from "../dialogs/picker.js";

export function portChoice({ ref, port }: RackPort, choose: (ref: PortRef) => unknown): Choice {
  const tag = [port.param ? "knob" : port.type, port.type] as const;
  return { name: refText(ref), tag, detail: port.description, choose: () => choose(ref) };
}

export function portChoices(ports: readonly RackPort[], choose: (ref: PortRef) => unknown): Choice[] {
  return ports.map((port) => portChoice(port, choose));
}
