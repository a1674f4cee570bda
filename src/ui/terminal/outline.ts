// What the views work out from a patch, once for each.
import { reach } from "../../rack/offers.js";
import { signalOrder } from "../../rack/order.js";
import type { Patch, PortRef, RackModule, Routing } from "../../rack/patch.js";
import { findModule } from "../../rack/ports.js";
import { targetsOf } from "../../rack/routings.js";

export interface Outline {
  /** In signal order. */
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
  const modules = signalOrder(patch).map((id) => findModule(patch, id));
  const routes = patch.routings.flatMap((routing) =>
    targetsOf(patch, routing.to).map((target) => ({ routing, target })),
  );
  const links = [...patch.cables, ...routes.map(({ routing, target }) => ({ from: routing.from, to: target }))];
  const edges = links.map(({ from, to }) => ({ from: from.module, to: to.module }));
  const ends = modules.filter(([, { spec }]) => spec.outputs.length === 0).map(([id]) => id);
  const made = { modules, routes, heard: reach(edges, ends, "up") };
  outlines.set(patch, made);
  return made;
}

export const hasOutput = ({ modules }: Patch): boolean =>
  [...modules.values()].some(({ spec }) => spec.type === "Output");
