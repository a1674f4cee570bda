// Works out what drives each input of a patch, as plain data that two plans can be compared by.
import { origin } from "../rack/cables.js";
import type { PortSpec } from "../rack/module-spec.js";
import { cableEdges, loopClosers } from "../rack/order.js";
import type { Cable, Patch, PortRef } from "../rack/patch.js";
import { portSpec } from "../rack/ports.js";
import { targetsOf } from "../rack/routings.js";
import type { Pointer } from "./dsp.js";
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
export interface Need {
  readonly instance: Instance;
  readonly output: Pointer;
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
export function wire(
  patch: Patch,
  instances: ReadonlyMap<string, Instance>,
  feeds: Iterable<Feed>,
): Map<Pointer, Wiring> {
  const wirings = new Map<Pointer, Wiring>();
  const instanceOf = ({ module }: PortRef): Instance => instances.get(module) as Instance;
  const wiringOf = (to: PortRef): Wiring => {
    const input = instanceOf(to).input(to.port);
    const wiring = wirings.get(input) ?? { wires: [], routings: [], needs: [] };
    wirings.set(input, wiring);
    return wiring;
  };
  const read = (from: PortRef, to: PortRef, late: boolean): Link => {
    const instance = instanceOf(from);
    const output = instance.output(from.port);
    wiringOf(to).needs.push({ instance, output, late });
    const rail = portSpec(patch, from, "output").type === "audio" ? AUDIO_RAIL : CONTROL_RAIL;
    return { source: output, rail: late ? rail : 0 };
  };
  const addWire = (link: Link, to: PortRef, cable: Blend, conversion = 0): void => {
    const { wires } = wiringOf(to);
    wires.push({ ...link, ...blend(cable, portSpec(patch, to, "input"), wires.length === 0), conversion });
  };

  for (const cable of patch.cables) {
    const { unit } = portSpec(patch, cable.to, "input");
    const conversion = unit && CONVERSIONS[`${origin(patch, cable.from).unit} to ${unit}`];
    addWire(read(cable.from, cable.to, cable.feedback), cable.to, cable, conversion || 0);
  }
  for (const { to, block } of feeds) {
    if (instances.get(to.module)?.input(to.port)) addWire({ source: block, rail: 0 }, to, PLAIN);
  }
  for (const [module, instance] of instances) {
    for (const { name, follows } of instance.module.spec.inputs) {
      if (!follows || wirings.has(instance.input(name))) continue;
      addWire({ source: instance.input(follows), rail: 0 }, { module, port: name }, PLAIN);
    }
  }

  // A routing may close a loop without being told to. The one that does is read a block late.
  const routes = patch.routings.flatMap((routing) =>
    targetsOf(patch, routing.to).map((target) => ({ from: routing.from.module, to: target.module, routing, target })),
  );
  const closers = loopClosers([...instances.keys()], cableEdges(patch), routes);
  for (const route of routes) {
    const { from, depth, curve, mode, bounded } = route.routing;
    const link = read(from, route.target, closers.has(route));
    const scaling = normalization(origin(patch, from));
    wiringOf(route.target).routings.push({ ...link, ...scaling, depth, curve, scales: mode === "scale", bounded });
  }
  return wirings;
}
