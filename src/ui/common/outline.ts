// What the views work out from a patch, once for each.

import type { PortSpec } from "../../rack/module-spec.js";
import { reach } from "../../rack/offers.js";
import { cableEdges, kahn, loopClosers } from "../../rack/order.js";
import { type Cable, type Patch, type PortRef, type RackModule, type Routing, sameRef } from "../../rack/patch.js";
import { type Direction, findModule, portsOf } from "../../rack/ports.js";
import { targetsOf } from "../../rack/routings.js";
import { groupOf } from "../../rack/voices.js";

export interface Outline {
  /** In signal order, a chain at a time, with what modulates a module before it where that makes no loop. */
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
  const [ids, cables] = [[...patch.modules.keys()], cableEdges(patch)];
  const looping = loopClosers(ids, cables, modulations);
  const order = kahn(ids, [...cables, ...modulations.filter((edge) => !looping.has(edge))], "chains");
  const modules = order.map((id) => findModule(patch, id));
  const edges = [...patch.cables.map(({ from, to }) => ({ from: from.module, to: to.module })), ...modulations];
  const ends = modules.filter(([, { spec }]) => spec.outputs.length === 0).map(([id]) => id);
  const made = { modules, routes, heard: reach(edges, ends, "up") };
  outlines.set(patch, made);
  return made;
}

export const hasOutput = ({ modules }: Patch): boolean =>
  [...modules.values()].some(({ spec }) => spec.type === "Output");

export interface RackPort {
  readonly ref: PortRef;
  readonly port: PortSpec;
}

/** The ports that are `wanted`, in signal order. */
export function portsIn(patch: Patch, direction: Direction, wanted = (_: PortSpec): boolean => true): RackPort[] {
  return outline(patch).modules.flatMap(([module, declared]) =>
    portsOf(declared, direction)
      .filter(wanted)
      .map((port) => ({ ref: { module, port: port.name }, port })),
  );
}

/** The outputs that a routing can start from, the likeliest kind first. */
export const modulators = (patch: Patch): RackPort[] =>
  (["cv", "gate", "audio"] as const).flatMap((kind) => portsIn(patch, "output", ({ type }) => type === kind));

export function linksAt(patch: Patch, ref: PortRef, direction: Direction): { cables: Cable[]; routings: Routing[] } {
  const isInput = direction === "input";
  return {
    cables: patch.cables.filter(({ from, to }) => sameRef(isInput ? to : from, ref)),
    routings: isInput
      ? outline(patch).routes.flatMap(({ routing, target }) => (sameRef(target, ref) ? routing : []))
      : patch.routings.filter(({ from }) => sameRef(from, ref)),
  };
}

/** The modules that could join a voice group, and those that are in the one named. */
export const groupable = (patch: Patch, name?: string): Outline["modules"] =>
  outline(patch).modules.filter(([id, { spec }]) => spec.outputs.length > 0 && (groupOf(patch, id) ?? name) === name);
