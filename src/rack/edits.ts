// Every edit takes a patch and returns a new one, or refuses and changes nothing.

import { checkLoops, readCable, type WrittenCable } from "./cables.js";
import { checkId, type FileOpener, findNamed, type Library, readModule, type WrittenModule } from "./library.js";
import { matchName, quote, suggest } from "./names.js";
import { readPotTarget } from "./pages.js";
import { isFile, type Patch, type PortRef, type RackModule, refText, sameEnds } from "./patch.js";
import { findModule, findPort, portSpec } from "./ports.js";
import { refuse } from "./problems.js";
import { findTarget, readRouting, targetsOf, type WrittenRouting } from "./routings.js";
import { readValue, type WrittenValue } from "./values.js";
import { checkExits, readGroup, type WrittenGroup } from "./voices.js";

function withModule(patch: Patch, id: string, module: RackModule): Patch {
  return { ...patch, modules: new Map(patch.modules).set(id, module) };
}

/** An id for a new module of this type: `sine_osc`, then `sine_osc_2`. */
export function freeId(patch: Patch, type: string): string {
  const base = type.replace(/([a-z])([A-Z])/g, "$1_$2").toLowerCase();
  let id = base;
  for (let n = 2; matchName(id, patch.modules.keys()); n++) id = `${base}_${n}`;
  return id;
}

export function addModule(
  patch: Patch,
  library: Library,
  id: string,
  written: WrittenModule,
  open?: FileOpener,
): Patch {
  if (patch.modules.has(id)) refuse(`There is already a module ${quote(id)}. Try ${quote(freeId(patch, id))}.`);
  return withModule(patch, id, readModule(library, id, written, open));
}

/** Removes a module with its cables, routings and pot targets. */
export function removeModule(patch: Patch, name: string): Patch {
  const [id] = findModule(patch, name);
  const modules = new Map(patch.modules);
  modules.delete(id);
  const pages = patch.pages.map((page) => {
    const pots = Object.entries(page.pots).map(
      ([pot, targets]) => [pot, targets.filter(({ to }) => to.module !== id)] as const,
    );
    return { ...page, pots: Object.fromEntries(pots.filter(([, targets]) => targets.length > 0)) };
  });
  const groups = [...patch.voices].map(
    ([name, group]) => [name, { ...group, modules: group.modules.filter((other) => other !== id) }] as const,
  );
  return {
    ...patch,
    modules,
    voices: new Map(groups.filter(([, group]) => group.modules.length > 0)),
    cables: patch.cables.filter(({ from, to }) => from.module !== id && to.module !== id),
    routings: patch.routings.filter(({ from, to }) => from.module !== id && targetsOf({ modules }, to).length > 0),
    pages,
  };
}

/** Sets a parameter, or the resting value of an input. */
export function setValue(patch: Patch, target: string | PortRef, written: WrittenValue): Patch {
  const ref = typeof target === "string" ? findPort(patch, target, "input") : target;
  const [id, module] = findModule(patch, ref.module);
  const value = readValue(portSpec(patch, ref, "input"), written);
  if (module.params[ref.port] === value) return patch;
  return withModule(patch, id, { ...module, params: { ...module.params, [ref.port]: value } });
}

/** Changes one entry of a module's `config`, which starts it anew. `null` is the default. Whatever is patched stays. */
export function configure(
  patch: Patch,
  library: Library,
  change: { id: string; setting: string; value: WrittenValue | number[] | null },
  open?: FileOpener,
): Patch {
  const [id, { spec, params, config: before }] = findModule(patch, change.id);
  const names = spec.config.map(({ name }) => name);
  const { name } =
    findNamed(spec.config, change.setting) ??
    refuse(`${quote(id)} has no setting ${quote(change.setting)}. ${suggest(change.setting, names)}`);
  const { [name]: _, ...others } = before;
  const files = Object.fromEntries(Object.entries(others).filter(([, value]) => isFile(value)));
  const values = Object.entries({ ...others, [name]: change.value }).filter(
    ([key, value]) => value !== null && !files[key],
  );
  const config = Object.fromEntries(values) as WrittenModule["config"];
  const module = readModule(library, id, { type: spec.type, params, config }, open);
  const edited = withModule(patch, id, { ...module, config: { ...files, ...module.config } });
  // A narrower range must still hold the ends of the pots, or the rack could be saved but not loaded.
  const targets = patch.pages.flatMap(({ pots }) => Object.values(pots).flat()).filter(({ to }) => to.module === id);
  for (const target of targets) readPotTarget(edited, { ...target, to: refText(target.to) });
  return edited;
}

/** Puts `link` in the place of one with the same ends, or else last. */
function upsert<T extends { from: PortRef; to: PortRef }>(links: readonly T[], link: T): T[] {
  const index = links.findIndex((other) => sameEnds(other, link));
  return index < 0 ? [...links, link] : links.with(index, link);
}

function without<T extends { from: PortRef; to: PortRef }>(
  links: readonly T[],
  from: PortRef,
  to: PortRef,
  kind: string,
): T[] {
  const kept = links.filter((link) => !sameEnds(link, { from, to }));
  if (kept.length === links.length)
    refuse(`There is no ${kind} from ${quote(refText(from))} to ${quote(refText(to))}.`);
  return kept;
}

/** Adds a cable, or replaces the one that already joins these ports. */
export function connect(patch: Patch, written: WrittenCable): Patch {
  const edited = { ...patch, cables: upsert(patch.cables, readCable(patch, written)) };
  checkLoops(edited);
  checkExits(edited);
  return edited;
}

export function disconnect(patch: Patch, from: string, to: string): Patch {
  const cables = without(patch.cables, findPort(patch, from, "output"), findPort(patch, to, "input"), "cable");
  return { ...patch, cables };
}

/** Adds a routing, or replaces the one that already joins these ports. */
export function route(patch: Patch, written: WrittenRouting): Patch {
  return { ...patch, routings: upsert(patch.routings, readRouting(patch, written)) };
}

export function unroute(patch: Patch, from: string, to: string): Patch {
  return {
    ...patch,
    routings: without(patch.routings, findPort(patch, from, "output"), findTarget(patch, to), "routing"),
  };
}

/** Makes a voice group, or changes what is given of the one with this name. */
export function setGroup(patch: Patch, name: string, written: Partial<WrittenGroup>): Patch {
  checkId(name);
  const others = new Map([...patch.voices].filter(([other]) => other !== name));
  const given = Object.fromEntries(Object.entries(written).filter(([, value]) => value !== undefined));
  const group = readGroup(patch, others, { modules: [], ...patch.voices.get(name), ...given });
  const edited = { ...patch, voices: new Map(patch.voices).set(name, group) };
  checkExits(edited);
  return edited;
}

export function ungroup(patch: Patch, name: string): Patch {
  const voices = new Map(patch.voices);
  if (!voices.delete(name)) refuse(`There is no voice group ${quote(name)}. ${suggest(name, voices.keys())}`);
  return { ...patch, voices };
}

/** Gives modules the state to start from. Those for which `stateOf` has nothing keep theirs. */
export function withState(patch: Patch, stateOf: (id: string) => RackModule["state"] | undefined): Patch {
  const modules = [...patch.modules].map(
    ([id, module]) => [id, { ...module, state: stateOf(id) ?? module.state }] as const,
  );
  return { ...patch, modules: new Map(modules) };
}

/** Another seed is another personality, so what the modules saved under the old one is dropped. */
export function withSeed(patch: Patch, seed: number): Patch {
  return seed === patch.seed ? patch : { ...withState(patch, () => ({})), seed };
}
