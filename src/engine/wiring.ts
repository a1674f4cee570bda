// Works out what drives each input of a patch, as plain data that two plans can be compared by.
import { origin } from "../rack/cables.js";
import type { PortSpec } from "../rack/module-spec.js";
import { cableEdges, loopClosers } from "../rack/order.js";
import type { Cable, Patch, PortRef } from "../rack/patch.js";
import { portSpec } from "../rack/ports.js";
import { targetsOf } from "../rack/routings.js";
import type { Pointer } from "./dsp.js";
import type { Ensemble, Source } from "./ensemble.js";
import type { Instance } from "./instance.js";

/** `Combine` and `Conversion` in modules/core/wire.ts. */
const COMBINES = { set: 0, add: 1, or: 2, multiply: 3, replace: 4, modulate: 5 } as const;
const CONVERSIONS: Record<string, number> = { "note to Hz": 1, "Hz to note": 2 };

/** What a feedback cable is held to. Control signals need room for a frequency in hertz. */
const AUDIO_RAIL = 16;
const CONTROL_RAIL = 100_000;

interface Link {
  readonly source: Pointer;
  /** For a source that is read one block late, the level that it is held to; otherwise 0. */
  readonly rail: number;
}

export interface WireLink extends Link {
  readonly weight: number;
  readonly combine: number;
  readonly conversion: number;
}

export interface RoutingLink extends Link {
  readonly gain: number;
  readonly offset: number;
  readonly depth: number;
  readonly curve: number;
  readonly scales: boolean;
  readonly bounded: boolean;
}

/** An output that an input reads. Unless it is `late`, its module must run first. */
export interface Need extends Source {
  readonly late: boolean;
}

/** All that drives one input. */
export interface Wiring {
  readonly wires: WireLink[];
  readonly routings: RoutingLink[];
  readonly needs: Need[];
}

/** A block from outside the rack that drives an input as one more cable would. */
export interface Feed {
  readonly to: PortRef;
  readonly block: Pointer;
}

type Blend = Pick<Cable, "attenuation" | "function">;
const PLAIN: Blend = { attenuation: 1 };

function blend(cable: Blend, input: PortSpec, first: boolean): Pick<WireLink, "weight" | "combine"> {
  const weight = cable.attenuation;
  switch (cable.function) {
    case undefined:
      return { weight, combine: first ? COMBINES.set : input.type === "gate" ? COMBINES.or : COMBINES.add };
    case "passthrough":
      return { weight: 1, combine: COMBINES.set };
    case "subtract":
      return { weight: -weight, combine: COMBINES.add };
    default:
      return { weight, combine: COMBINES[cable.function] };
  }
}

/** Brings a routing's source within ±1 if it is bipolar, and 0 to 1 if not. */
function normalization({ min, max }: PortSpec): Pick<RoutingLink, "gain" | "offset"> {
  return min < 0 ? { gain: 1 / Math.max(-min, max), offset: 0 } : { gain: 1 / (max - min), offset: -min / (max - min) };
}

/** The wiring of every driven input, by the input's address. */
export function wire(patch: Patch, ensemble: Ensemble, feeds: Iterable<Feed>): Map<Pointer, Wiring> {
  const wirings = new Map<Pointer, Wiring>();
  /** Visits an input's wiring in every voice. */
  const each = (to: PortRef, visit: (wiring: Wiring, voice: number, instance: Instance) => void): void => {
    for (const [voice, instance] of ensemble.copies.get(to.module)?.entries() ?? []) {
      const input = instance.input(to.port);
      if (!input) return;
      const wiring = wirings.get(input) ?? { wires: [], routings: [], needs: [] };
      wirings.set(input, wiring);
      visit(wiring, voice, instance);
    }
  };
  const eachLink = (from: PortRef, to: PortRef, late: boolean, visit: (wiring: Wiring, link: Link) => void): void => {
    const rail = portSpec(patch, from, "output").type === "audio" ? AUDIO_RAIL : CONTROL_RAIL;
    each(to, (wiring, voice) => {
      const source = ensemble.source(from, { module: to.module, voice });
      wiring.needs.push({ ...source, late });
      visit(wiring, { source: source.output, rail: late ? rail : 0 });
    });
  };
  const addWire = ({ wires }: Wiring, link: Link, to: PortRef, cable: Blend, conversion = 0): void => {
    wires.push({ ...link, ...blend(cable, portSpec(patch, to, "input"), wires.length === 0), conversion });
  };

  for (const cable of patch.cables) {
    const { from, to, feedback } = cable;
    const { unit } = portSpec(patch, to, "input");
    const conversion = unit && CONVERSIONS[`${origin(patch, from).unit} to ${unit}`];
    eachLink(from, to, feedback, (wiring, link) => addWire(wiring, link, to, cable, conversion || 0));
  }
  for (const { to, block } of feeds) each(to, (wiring) => addWire(wiring, { source: block, rail: 0 }, to, PLAIN));
  for (const [module, { spec }] of patch.modules) {
    for (const { name, follows } of spec.inputs) {
      if (!follows) continue;
      const to = { module, port: name };
      each(to, (wiring, _voice, instance) => {
        if (wiring.wires.length === 0) addWire(wiring, { source: instance.input(follows), rail: 0 }, to, PLAIN);
      });
    }
  }

  // A routing may close a loop without being told to. The one that does is read a block late.
  const routes = patch.routings.flatMap((routing) =>
    targetsOf(patch, routing.to).map((target) => ({ from: routing.from.module, to: target.module, routing, target })),
  );
  const closers = loopClosers([...patch.modules.keys()], cableEdges(patch), routes);
  for (const route of routes) {
    const { from, depth, curve, mode, bounded } = route.routing;
    const pull = { ...normalization(origin(patch, from)), depth, curve, scales: mode === "scale", bounded };
    eachLink(from, route.target, closers.has(route), ({ routings }, link) => routings.push({ ...link, ...pull }));
  }
  return wirings;
}
