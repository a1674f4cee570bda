// Writes a plan into the engine's memory, carrying over what has not changed and fading what has.
import { type PortSpec, TAPERS } from "../rack/module-spec.js";
import { type Edge, sortLoosely } from "../rack/order.js";
import type { ControlExports, Pointer } from "./dsp.js";
import type { Instance } from "./instance.js";
import type { Need, Wiring } from "./wiring.js";

/** `Response` in modules/core/feed.ts. */
const RESPONSES = { continuous: 0, open: 1, stepped: 2, gate: 3 } as const;

/** A wiring that has been written into memory. */
interface Drive {
  readonly pointer: Pointer;
  readonly signature: string;
  readonly needs: readonly Need[];
}

export interface Plan {
  readonly pointer: Pointer;
  /** Whether it takes over as a new rack, rather than as an edit. */
  readonly replaces: boolean;
  readonly instances: ReadonlyMap<string, Instance>;
  /** By the address of the input. */
  readonly drives: ReadonlyMap<Pointer, Drive>;
}

export interface Probe {
  readonly instance: Instance | undefined;
  readonly port: Pointer;
  readonly history: Pointer;
}

export interface PlanRequest {
  readonly instances: ReadonlyMap<string, Instance>;
  readonly wirings: ReadonlyMap<Pointer, Wiring>;
  readonly probes: readonly Probe[];
  /** The plan that this one edits. Without one, it replaces whatever is playing. */
  readonly base: Plan | undefined;
}

interface InputFeed {
  readonly input: Pointer;
  readonly port: PortSpec;
  readonly drive: Drive;
  readonly before: Drive | undefined;
}

function writeDrive(dsp: ControlExports, { wires, routings, needs }: Wiring, earlier?: Drive): Drive {
  const signature = JSON.stringify([wires, routings]);
  if (earlier?.signature === signature) return earlier;
  const pointer = dsp.newDrive();
  const sourceOf = (source: Pointer, rail: number): Pointer => (rail ? dsp.addEcho(pointer, source, rail) : source);
  for (const { source, rail, weight, combine, conversion } of wires) {
    dsp.addWire(pointer, sourceOf(source, rail), weight, combine, conversion);
  }
  for (const { source, rail, gain, offset, depth, curve, scales, bounded } of routings) {
    dsp.addRouting(pointer, sourceOf(source, rail), gain, offset, depth, curve, scales, bounded);
  }
  return { pointer, signature, needs };
}

function responseOf({ type, stepped, open }: PortSpec): number {
  return RESPONSES[type === "gate" ? "gate" : stepped ? "stepped" : open ? "open" : "continuous"];
}

export function writePlan(dsp: ControlExports, { instances, wirings, probes, base }: PlanRequest): Plan {
  const drives = new Map(
    [...wirings].map(([input, wiring]) => [input, writeDrive(dsp, wiring, base?.drives.get(input))]),
  );
  const undriven = writeDrive(dsp, { wires: [], routings: [], needs: [] });
  const staying = new Set(instances.values());
  const earlier = new Set(base?.instances.values());
  const everyone = [...new Set([...staying, ...earlier])];

  const feedsOf = (instance: Instance): InputFeed[] => {
    // A module that comes or goes is faded by the cables that leave it. One without outputs has none, so its own fade.
    const { inputs, outputs } = instance.module.spec;
    const fades = base !== undefined && (outputs.length === 0 || (staying.has(instance) && earlier.has(instance)));
    return inputs.flatMap((port, index) => {
      const input = dsp.inputOf(instance.pointer, index);
      const before = base?.drives.get(input) ?? undriven;
      const drive = staying.has(instance) || fades ? (drives.get(input) ?? undriven) : before;
      const changed = fades && before !== drive;
      return changed || drive !== undriven ? [{ input, port, drive, before: changed ? before : undefined }] : [];
    });
  };
  const feeds = new Map(everyone.map((instance) => [instance, feedsOf(instance)]));

  const watched = new Map(everyone.map((instance) => [instance, new Set<Pointer>()]));
  const firm: Edge<Instance>[] = [];
  const loose: Edge<Instance>[] = [];
  const note = (to: Instance, drive: Drive | undefined, edges: Edge<Instance>[]): void => {
    for (const { instance, output, late } of drive?.needs ?? []) {
      watched.get(instance)?.add(output);
      if (!late) edges.push({ from: instance, to });
    }
  };
  for (const [instance, inputs] of feeds) {
    for (const { drive, before } of inputs) {
      note(instance, drive, staying.has(instance) ? firm : loose);
      note(instance, before, loose);
    }
  }
  for (const { instance, port } of probes) if (instance) watched.get(instance)?.add(port);

  const pointer = dsp.newPlan(base === undefined);
  for (const instance of sortLoosely(everyone, firm, loose)) {
    const step = dsp.addStep(pointer, instance.pointer, !staying.has(instance));
    for (const { input, port, drive, before } of feeds.get(instance) ?? []) {
      const taper = TAPERS.indexOf(port.taper);
      dsp.addFeed(
        pointer,
        step,
        input,
        drive.pointer,
        before?.pointer ?? 0,
        port.min,
        port.max,
        taper,
        responseOf(port),
      );
    }
    for (const output of watched.get(instance) ?? []) dsp.watchOutput(step, output);
  }
  for (const { port, history } of probes) dsp.addProbe(pointer, port, history);
  return { pointer, replaces: base === undefined, instances, drives };
}
