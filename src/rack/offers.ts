// Where a cable from a port may go, for the interfaces that let one choose.
import { cableWarning, readCable } from "./cables.js";
import type { PortSpec } from "./module-spec.js";
import { cableEdges, type Edge, signalOrder, successorsOf } from "./order.js";
import { type Patch, type PortRef, refText, sameEnds } from "./patch.js";
import { type Direction, findModule, portsOf } from "./ports.js";
import { UserError } from "./problems.js";

export interface Offer {
  /** The port at the other end. */
  readonly ref: PortRef;
  readonly port: PortSpec;
  /** The cable's ends, as the `connect` command takes them. */
  readonly from: string;
  readonly to: string;
  /** A "feedback" cable closes a loop, and is accepted only if it says so. */
  readonly verdict: "yes" | "warn" | "feedback" | "no";
  /** Given unless the verdict is "yes". */
  readonly reason?: string | undefined;
}

/** The nodes that can be reached from `starts`, with or against the edges, and `starts` themselves. */
export function reach(edges: readonly Edge<string>[], starts: Iterable<string>, way: "down" | "up"): Set<string> {
  const next = successorsOf(way === "down" ? edges : edges.map(({ from, to }) => ({ from: to, to: from })));
  const reached = new Set(starts);
  for (const node of reached) for (const other of next.get(node) ?? []) reached.add(other);
  return reached;
}

/** Every port that faces the given one, in signal order, with whether a new cable may join them and why not. */
export function cableOffers(patch: Patch, start: PortRef, direction: Direction): Offer[] {
  const fromOutput = direction === "output";
  const looping = reach(cableEdges(patch), [start.module], fromOutput ? "up" : "down");
  const present = patch.cables.filter(({ from, to }) => (fromOutput ? from : to).module === start.module);

  const judge = (from: string, to: string, other: string): Pick<Offer, "verdict" | "reason"> => {
    try {
      const cable = readCable(patch, { from, to });
      if (present.some((known) => sameEnds(known, cable))) return { verdict: "no", reason: "They are joined already." };
      if (looping.has(other)) {
        return { verdict: "feedback", reason: "This closes a loop, so it is a feedback cable: one block late." };
      }
      const reason = cableWarning({ ...patch, cables: [...patch.cables, cable] }, cable);
      return { verdict: reason ? "warn" : "yes", reason };
    } catch (error) {
      if (error instanceof UserError) return { verdict: "no", reason: error.message };
      throw error;
    }
  };

  return signalOrder(patch).flatMap((module) =>
    portsOf(findModule(patch, module)[1], fromOutput ? "input" : "output").map((port) => {
      const ref = { module, port: port.name };
      const [from, to] = fromOutput ? [refText(start), refText(ref)] : [refText(ref), refText(start)];
      return { ref, port, from, to, ...judge(from, to, module) };
    }),
  );
}
