// Finds modules and ports by the names that people write.
import { findNamed } from "./library.js";
import type { PortSpec } from "./module-spec.js";
import { fold, quote, suggest } from "./names.js";
import type { Patch, PortRef, RackModule } from "./patch.js";
import { refuse } from "./problems.js";

export type Modules = Pick<Patch, "modules">;
export type Direction = PortSpec["direction"];

const foldings = new WeakMap<Patch["modules"], Map<string, string | undefined>>();

/** Each id by its folded spelling, unless two share it. Kept, as a preset may misspell thousands of references. */
function foldedIds(modules: Patch["modules"]): Map<string, string | undefined> {
  let ids = foldings.get(modules);
  if (ids) return ids;
  ids = new Map();
  for (const id of modules.keys()) ids.set(fold(id), ids.has(fold(id)) ? undefined : id);
  foldings.set(modules, ids);
  return ids;
}

export function findModule({ modules }: Modules, wanted: string): [id: string, module: RackModule] {
  const id = modules.has(wanted) ? wanted : (foldedIds(modules).get(fold(wanted)) ?? wanted);
  return [id, modules.get(id) ?? refuse(`There is no module ${quote(id)}. ${suggest(id, modules.keys())}`)];
}

export function portsOf({ spec }: RackModule, direction: Direction): readonly PortSpec[] {
  return direction === "input" ? spec.inputs : spec.outputs;
}

/** Splits "module.port" at its last dot, without looking either up. */
export function splitRef(text: string): PortRef {
  const dot = text.lastIndexOf(".");
  if (dot < 1) refuse(`${quote(text)} does not name a port. Write the module and the port, like "osc.out".`);
  return { module: text.slice(0, dot), port: text.slice(dot + 1) };
}

/** Resolves "module.port" to its declared spelling. Parameters count as inputs. */
export function findPort(patch: Modules, text: string, direction: Direction): PortRef {
  const wanted = splitRef(text);
  const [id, module] = findModule(patch, wanted.module);
  const port = findNamed(portsOf(module, direction), wanted.port);
  if (port) return { module: id, port: port.name };

  const opposite = direction === "input" ? "output" : "input";
  const hint = findNamed(portsOf(module, opposite), wanted.port) ? `That is an ${opposite}. ` : "";
  const names = portsOf(module, direction).map(({ name }) => name);
  return refuse(`${quote(id)} has no ${direction} ${quote(wanted.port)}. ${hint}${suggest(wanted.port, names)}`);
}

/** The declaration of a port that is known to exist. */
export function portSpec(patch: Modules, ref: PortRef, direction: Direction): PortSpec {
  const port = portsOf(findModule(patch, ref.module)[1], direction).find(({ name }) => name === ref.port);
  if (!port) throw new RangeError(`No ${direction} ${ref.module}.${ref.port}`);
  return port;
}

/** What an input or parameter is set to, before cables and routings. */
export function restingValue(patch: Modules, ref: PortRef): number {
  return patch.modules.get(ref.module)?.params[ref.port] ?? portSpec(patch, ref, "input").default;
}
