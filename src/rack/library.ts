import { isReserved } from "./document.js";
import type { FileFormat, ModuleSpec, PortSpec, ValueSpec } from "./module-spec.js";
import { matchName, quote, suggest } from "./names.js";
import type { Config, NamedFile, RackModule } from "./patch.js";
import { readEach, refuse, within } from "./problems.js";
import { readValue, type WrittenValue } from "./values.js";

/** Every type of module. */
export type Library = readonly ModuleSpec[];

/** Reads a file that a setting names, or refuses. */
export type FileOpener = (path: string, format: FileFormat) => NamedFile;

/** A module as a preset or an `add` command writes it. */
export interface WrittenModule {
  type: string;
  params?: Record<string, WrittenValue> | undefined;
  config?: Record<string, WrittenValue | number[]> | undefined;
  state?: Record<string, number> | undefined;
}

export function findType(library: Library, type: string): ModuleSpec {
  const types = library.map((spec) => spec.type);
  const spec = library[types.indexOf(matchName(type, types) ?? "")];
  return spec ?? refuse(`There is no module type ${quote(type)}. ${suggest(type, types)}`);
}

/** The types under each family, both in alphabetical order. */
export function byFamily(library: Library): Map<string, ModuleSpec[]> {
  const families = [...new Set(library.map(({ family }) => family))].sort();
  const sorted = library.toSorted((a, b) => (a.type.toLowerCase() < b.type.toLowerCase() ? -1 : 1));
  return new Map(families.map((family) => [family, sorted.filter((spec) => spec.family === family)]));
}

export function findNamed<S extends ValueSpec>(specs: readonly S[], name: string): S | undefined {
  const exact = specs.find((spec) => spec.name === name);
  if (exact) return exact;
  const names = specs.map((spec) => spec.name);
  return specs[names.indexOf(matchName(name, names) ?? "")];
}

const LONGEST_ID = 64;

export function checkId(id: string): void {
  if (id.trim() === "" || id.length > LONGEST_ID || /[*,]/.test(id) || isReserved(id)) {
    refuse(`${quote(id)} cannot be a name here. Use 1 to ${LONGEST_ID} characters, without "*" or ",".`);
  }
}

/** Reads one of a module's tables of named values into their declared spelling. */
function readTable<S extends ValueSpec, W, T>(
  written: Record<string, W> | undefined,
  specs: readonly S[],
  missing: (name: string) => string,
  read: (spec: S, value: W) => T,
): Record<string, T> {
  const table: Record<string, T> = {};
  readEach(Object.entries(written ?? {}), (value, name) => {
    const spec = findNamed(specs, name) ?? refuse(missing(name));
    if (Object.hasOwn(table, spec.name)) refuse(`${quote(name)} sets ${quote(spec.name)} a second time. Remove one.`);
    table[spec.name] = read(spec, value);
  });
  return table;
}

/** The declarations with the ranges that the config moves. */
function configure(spec: ModuleSpec, config: Config): ModuleSpec {
  if (Object.keys(config).length === 0) return spec;
  const limit = (setting: string | undefined, otherwise: number): number => Number(config[setting ?? ""] ?? otherwise);
  const widen = (port: PortSpec): PortSpec => {
    const min = limit(port.minSetting, port.min);
    const max = limit(port.maxSetting, port.max);
    if (min === port.min && max === port.max) return port;
    if (min >= max) refuse(`This leaves ${quote(port.name)} no range: ${min} is not below ${max}.`);
    return { ...port, min, max, default: Math.min(max, Math.max(min, port.default)) };
  };
  return { ...spec, inputs: spec.inputs.map(widen) };
}

/** Without `open`, the files that it names are left unread, and it cannot be played. */
export function readModule(library: Library, id: string, written: WrittenModule, open?: FileOpener): RackModule {
  checkId(id);
  const type = within(["type"], () => findType(library, written.type));
  const missing = (kind: string, specs: readonly ValueSpec[]) => (name: string) => {
    const home = findNamed(type.config, name) ? "config" : findNamed(type.inputs, name) ? "params" : undefined;
    const names = specs.map((spec) => spec.name);
    return `${quote(id)} has no ${kind} ${quote(name)}. ${home ? `It belongs in "${home}".` : suggest(name, names)}`;
  };

  const config = within(["config"], () =>
    readTable(written.config, type.config, missing("setting", type.config), (setting, value) => {
      if (setting.format) {
        if (typeof value !== "string" || value.trim() === "" || value.includes("\0")) {
          refuse(`${quote(setting.name)} should be the path of a file, in quotes.`);
        }
        return open?.(value, setting.format) ?? { path: value };
      }
      if (Array.isArray(value) !== (setting.type === "list")) {
        refuse(`${quote(setting.name)} should be ${Array.isArray(value) ? "one value" : "a list of numbers in [ ]"}.`);
      }
      return Array.isArray(value) ? readEach(value.entries(), (x) => readValue(setting, x)) : readValue(setting, value);
    }),
  );
  const spec = within(["config"], () => configure(type, config));
  return {
    spec,
    config,
    params: within(["params"], () =>
      readTable(written.params, spec.inputs, missing("parameter", spec.inputs), readValue),
    ),
    state: within(["state"], () => readTable(written.state, spec.state, missing("state", spec.state), readValue)),
  };
}
