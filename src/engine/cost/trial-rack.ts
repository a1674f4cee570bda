// Racks that make modules work as hard as they would in use, so that timing them means something.
import { readModule } from "../../rack/library.js";
import type { ModuleSpec } from "../../rack/module-spec.js";
import { type Cable, EMPTY_PATCH, type Patch, type PortRef, type RackModule } from "../../rack/patch.js";
import { portSpec } from "../../rack/ports.js";
import { moduleLibrary } from "../catalog.js";

/** The id of the module under trial. */
export const SUBJECT = "subject";

/** No user's module can have this id. */
const BEAT = "*beat";
/** Gates that stop a module's work, or start it over. */
export const RESTING_GATES = new Set(["reset", "sync", "freeze", "external"]);

const made = (type: string, params = {}): RackModule => readModule(moduleLibrary(), type, { type, params });
const cable = (from: PortRef, to: PortRef): Cable => ({ from, to, attenuation: 1, feedback: false });

function withBeat(patch: Patch, gates: readonly PortRef[]): Patch {
  const struck = gates.filter(({ port }) => !RESTING_GATES.has(port));
  return {
    ...patch,
    modules: new Map(patch.modules).set(BEAT, made("Clock", { bpm: 3000 })),
    cables: [...patch.cables, ...struck.map((to) => cable({ module: BEAT, port: "out" }, to))],
  };
}

/** A rack with every patched gate beating, and one voice standing for each group. */
export function busyRack(patch: Patch): Patch {
  const gates = patch.cables.map(({ to }) => to).filter((to) => portSpec(patch, to, "input").type === "gate");
  const voices = [...patch.voices].map(([name, group]) => [name, { ...group, mode: "mono", channel: 0 }] as const);
  return withBeat({ ...patch, voices: new Map(voices) }, gates);
}

/** One module, with noise at its audio inputs, a beat at its gates, and its first two outputs in use. */
export function trialRack({ type, inputs, outputs }: ModuleSpec, params = {}): Patch {
  const at = (port: string): PortRef => ({ module: SUBJECT, port });
  const modules = new Map([
    [SUBJECT, made(type, params)],
    ["noise", made("NoiseSource")],
    ["sink", made("Gain")],
  ]);
  const cables = outputs
    .slice(0, 2)
    .flatMap(({ name, type }) => (type === "spectrum" ? [] : [cable(at(name), { module: "sink", port: "gain" })]));
  for (const { name, type } of inputs) {
    if (type === "audio") cables.push(cable({ module: "noise", port: "out" }, at(name)));
    if (type !== "spectrum" || name !== "spectrum_in") continue;
    modules.set("harmonics", made("HarmonicGenerator"));
    cables.push(cable({ module: "harmonics", port: "spectrum" }, at(name)));
  }
  return withBeat(
    { ...EMPTY_PATCH, modules, cables },
    inputs.filter(({ type }) => type === "gate").map(({ name }) => at(name)),
  );
}
