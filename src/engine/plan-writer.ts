// Writes a plan into the engine's memory, carrying over what has not changed and fading what has.
import { type PortSpec, TAPERS } from "../rack/module-spec.js";
import { type Edge, layersOf, sortLoosely } from "../rack/order.js";
import type { ControlExports, Pointer } from "./dsp.js";
import type { Ensemble, Runner, Source } from "./ensemble.js";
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
  readonly ensemble: Ensemble;
  /** Of all but those that are leaving. */
  readonly steps: ReadonlyMap<Runner, Pointer>;
  /** By the address of the input. */
  readonly drives: ReadonlyMap<Pointer, Drive>;
}

export interface Probe {
  readonly port: Pointer;
  /** If the port is an output. */
  readonly source?: Source;
  readonly history: Pointer;
}

export interface PlanRequest {
  readonly ensemble: Ensemble;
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

const byType = (a: Runner, b: Runner): number => Number(a.type > b.type) - Number(a.type < b.type);

export function writePlan(dsp: ControlExports, { ensemble, wirings, probes, base }: PlanRequest): Plan {
  const drives = new Map(
    [...wirings].map(([input, wiring]) => [input, writeDrive(dsp, wiring, base?.drives.get(input))]),
  );
  const undriven = writeDrive(dsp, { wires: [], routings: [], needs: [] });
  const staying = new Set(ensemble.complete());
  const earlier = new Set(base?.steps.keys());
  const everyone = [...new Set([...staying, ...earlier])];

  const feedsOf = (runner: Runner): InputFeed[] => {
    // A module that comes or goes is faded by the cables that leave it. One without outputs has none, so its own fade.
    const fades = base !== undefined && (runner.isSink || (staying.has(runner) && earlier.has(runner)));
    return runner.inputs.flatMap((port, index) => {
      const input = dsp.inputOf(runner.pointer, index);
      const before = base?.drives.get(input) ?? undriven;
      const drive = staying.has(runner) || fades ? (drives.get(input) ?? undriven) : before;
      const changed = fades && before !== drive;
      return changed || drive !== undriven ? [{ input, port, drive, before: changed ? before : undefined }] : [];
    });
  };
  const feeds = new Map(everyone.map((runner) => [runner, feedsOf(runner)]));

  const watched = new Map(everyone.map((runner) => [runner, new Set<Pointer>()]));
  const firm: Edge<Runner>[] = [];
  const loose: Edge<Runner>[] = [];
  const note = (to: Runner, needs: readonly (Source & { late?: boolean })[], edges: Edge<Runner>[]): void => {
    for (const { runner, output, late } of needs) {
      watched.get(runner)?.add(output);
      if (!late) edges.push({ from: runner, to });
    }
  };
  for (const [runner, inputs] of feeds) {
    const edges = staying.has(runner) ? firm : loose;
    note(runner, runner.reads ?? [], edges);
    for (const { drive, before } of inputs) {
      note(runner, drive.needs, edges);
      note(runner, before?.needs ?? [], loose);
    }
  }
  for (const { source } of probes) if (source) watched.get(source.runner)?.add(source.output);

  const pointer = dsp.newPlan(base === undefined);
  const steps = new Map<Runner, Pointer>();
  // The modules of one type in a layer are put side by side, where they can run as one rank.
  const layers = layersOf(sortLoosely(everyone, firm, loose), [...firm, ...loose]).map((layer) => layer.sort(byType));
  const firsts = new Set(layers.map(([first]) => first));
  for (const runner of layers.flat()) {
    const step = dsp.addStep(pointer, runner.pointer, !staying.has(runner), firsts.has(runner));
    if (staying.has(runner)) steps.set(runner, step);
    for (const { input, port, drive, before } of feeds.get(runner) ?? []) {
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
    for (const output of watched.get(runner) ?? []) dsp.watchOutput(pointer, step, output);
  }
  // The pools of voices that are fading out run on too, until the next plan.
  const pools = [...(base?.ensemble.pools.values() ?? []), ...ensemble.pools.values()];
  for (const pool of new Map(pools.map((pool) => [pool.pointer, pool])).values()) {
    dsp.addPool(pointer, pool.pointer, pool.mode, pool.channel, pool.glideSeconds, pool.tailSeconds);
  }
  for (const { port, history } of probes) dsp.addProbe(pointer, port, history);
  dsp.sealPlan(pointer);
  return { pointer, replaces: base === undefined, ensemble, steps, drives };
}
