// Puts modules in signal order, and finds loops.
import type { Patch } from "./patch.js";

export interface Edge<T> {
  readonly from: T;
  readonly to: T;
}

type Successors<T> = Map<T, T[]>;

function link<T>(successors: Successors<T>, { from, to }: Edge<T>): void {
  const known = successors.get(from);
  if (known) known.push(to);
  else successors.set(from, [to]);
}

export function successorsOf<T>(edges: readonly Edge<T>[]): Successors<T> {
  const successors: Successors<T> = new Map();
  for (const edge of edges) link(successors, edge);
  return successors;
}

/**
 * Kahn's algorithm. Nodes in a loop, or behind one, are left out. Going by chains suits the eye; going by layers puts
 * the same module of every voice in a row, which the processor gets through sooner.
 */
export function kahn<T>(nodes: readonly T[], edges: readonly Edge<T>[], by: "chains" | "layers" = "chains"): T[] {
  const successors = successorsOf(edges);
  const waiting = new Map<T, number>();
  for (const { to } of edges) waiting.set(to, (waiting.get(to) ?? 0) + 1);

  const ready = nodes.filter((node) => !waiting.has(node)).reverse();
  const order: T[] = [];
  const take = (): T | undefined => (by === "chains" ? ready.pop() : ready[order.length]);
  for (let node = take(); node !== undefined; node = take()) {
    order.push(node);
    for (const next of (successors.get(node) ?? []).toReversed()) {
      const left = (waiting.get(next) ?? 0) - 1;
      waiting.set(next, left);
      if (left === 0) ready.push(next);
    }
  }
  return order;
}

function shortestPath<T>(successors: Successors<T>, start: T, goal: T): T[] | undefined {
  const paths = new Map<T, T | undefined>([[start, undefined]]);
  for (const node of paths.keys()) {
    if (node !== goal) {
      for (const next of successors.get(node) ?? []) if (!paths.has(next)) paths.set(next, node);
      continue;
    }
    const path: T[] = [];
    for (let at: T | undefined = node; at !== undefined; at = paths.get(at)) path.push(at);
    return path.reverse();
  }
  return undefined;
}

/**
 * Adds `candidates` one by one to `firm` edges, which have no loop, and returns those that would close one, each with
 * the loop's nodes. They are left out as the rest are added.
 */
export function loopClosers<T, E extends Edge<T>>(
  nodes: readonly T[],
  firm: readonly Edge<T>[],
  candidates: readonly E[],
): Map<E, T[]> {
  const closers = new Map<E, T[]>();
  const sorted = new Set(candidates.length === 0 ? nodes : kahn(nodes, [...firm, ...candidates]));
  if (sorted.size === nodes.length) return closers;

  const successors = successorsOf(firm);
  for (const edge of candidates) {
    const path = sorted.has(edge.from) ? undefined : shortestPath(successors, edge.to, edge.from);
    if (path) closers.set(edge, [...path, edge.to]);
    else link(successors, edge);
  }
  return closers;
}

/** An order that honours every firm edge, and as many loose ones as it can. */
export function sortLoosely<T>(nodes: readonly T[], firm: readonly Edge<T>[], loose: readonly Edge<T>[]): T[] {
  const closers = loopClosers(nodes, firm, loose);
  return kahn(nodes, [...firm, ...loose.filter((edge) => !closers.has(edge))], "layers");
}

/** Cuts a sorted list into runs that have no edge inside them. */
export function layersOf<T>(order: readonly T[], edges: readonly Edge<T>[]): T[][] {
  const successors = successorsOf(edges);
  const layers: T[][] = [[]];
  const waiting = new Set<T>();
  for (const node of order) {
    if (waiting.has(node)) {
      layers.push([]);
      waiting.clear();
    }
    layers.at(-1)?.push(node);
    for (const next of successors.get(node) ?? []) waiting.add(next);
  }
  return layers;
}

/** One edge for each cable that must arrive within its block, with the cable's index. */
export function cableEdges({ cables }: Pick<Patch, "cables">): (Edge<string> & { index: number })[] {
  return cables.flatMap(({ from, to, feedback }, index) =>
    feedback ? [] : [{ from: from.module, to: to.module, index }],
  );
}

/** The ids of a patch's modules, sources first. */
export function signalOrder(patch: Patch): string[] {
  return kahn([...patch.modules.keys()], cableEdges(patch));
}
