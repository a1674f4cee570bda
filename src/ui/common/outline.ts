// What the views work out from a patch, once for each.
import { reach } from "../../rack/offers.js";
import { cableEdges, sortLoosely } from "../../rack/order.js";
import type { Patch, PortRef, RackModule, Routing } from "../../rack/patch.js";
import { findModule } from "../../rack/ports.js";
import { targetsOf } from "../../rack/routings.js";

export interface Outline {
  /** In signal order, with what modulates a module before it where that makes no loop. */
  readonly modules: readonly [id: string, module: RackModule][];
  /** The modules that lead to one where signals leave the rack. */
  readonly heard: ReadonlySet<string>;
  /** Each routing, once for every input that it moves. */
  readonly routes: readonly { routing: Routing; target: PortRef }[];
}

const outlines = new WeakMap<Patch, Outline>();

export function outline(patch: Patch): Outline {
  const known = outlines.get(patch);
  if (known) return known;
  const routes = patch.routings.flatMap((routing) =>
    targetsOf(patch, routing.to).map((target) => ({ routing, target })),
  );
  const modulations = routes.map(({ routing, target }) => ({ from: routing.from.module, to: target.module }));
  const order = sortLoosely([...patch.modules.keys()], cableEdges(patch), modulations);
  const modules = order.map((id) => findModule(patch, id));
  const edges = [...patch.cables.map(({ from, to }) => ({ from: from.module, to: to.module })), ...modulations];
  const ends = modules.filter(([, { spec }]) => spec.outputs.length === 0).map(([id]) => id);
  const made = { modules, routes, heard: reach(edges, ends, "up") };
  outlines.set(patch, made);
  return made;
}

export const hasOutput = ({ modules }: Patch): boolean =>
  [...modules.values()].some(({ spec }) => spec.type === "Output");
