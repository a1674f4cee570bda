import type { Patch } from "../../../../rack/patch.js";
import { type Direction, portsOf } from "../../../../rack/ports.js";
import { outline } from "../../../common/outline.js";
import type { Choice } from "../controls/field.js";
import { hasKnob } from "../patch/module-node.js";

/** In signal order: the inputs that have a value to move, or the outputs that can move one. */
export function portChoices(patch: Patch, direction: Direction, choose: (port: string) => unknown): Choice[] {
  return outline(patch).modules.flatMap(([id, module]) =>
    portsOf(module, direction)
      .filter((port) => (direction === "input" ? hasKnob(port) : port.type !== "spectrum"))
      .map(({ name }) => ({ name: `${id}.${name}`, choose: () => choose(`${id}.${name}`) })),
  );
}
