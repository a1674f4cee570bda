import { type Patch, refText } from "../../../../rack/patch.js";
import type { Direction } from "../../../../rack/ports.js";
import { modulators, portsIn } from "../../../common/outline.js";
import type { Choice } from "../controls/field.js";
import { hasKnob } from "../patch/module-node.js";

/** The inputs that have a value to move, or the outputs that can move one. */
export function portChoices(patch: Patch, direction: Direction, choose: (port: string) => unknown): Choice[] {
  const ports = direction === "input" ? portsIn(patch, direction, hasKnob) : modulators(patch);
  return ports.map(({ ref }) => ({ name: refText(ref), choose: () => choose(refText(ref)) }));
}
