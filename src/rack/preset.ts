// Turns a preset into a patch, checking all of it, and back.

import { cableWarning, checkLoops, readCable } from "./cables.js";
import { type FileOpener, type Library, readModule } from "./library.js";
import { checkCount, DEFAULT_LIMITS, type Limits } from "./limits.js";
import type { ValueSpec } from "./module-spec.js";
import { readPage } from "./pages.js";
import {
  isFile,
  type NamedFile,
  type Patch,
  type PotPage,
  type RackModule,
  refText,
  type VoiceGroup,
} from "./patch.js";
import { portSpec } from "./ports.js";
import { PRESET_FORMAT, type Preset, presetShape } from "./preset-shape.js";
import { type Problem, readEach, within } from "./problems.js";
import { readRouting, targetsOf } from "./routings.js";
import { conform } from "./shapes.js";
import { writeValue } from "./values.js";
import { checkExits, groupWarnings, readGroup } from "./voices.js";

function checkPages(pages: readonly { pots?: Record<string, readonly unknown[]> | undefined }[], limits: Limits): void {
  checkCount("pages", pages.length, limits);
  let targets = 0;
  for (const { pots = {} } of pages) for (const pot of Object.values(pots)) targets += pot.length;
  checkCount("pot_targets", targets, limits);
}

export function checkLimits(patch: Pick<Patch, "modules" | "cables" | "routings" | "pages">, limits: Limits): void {
  checkCount("modules", patch.modules.size, limits);
  let cables = patch.cables.length;
  for (const { to } of patch.routings) {
    if (cables <= limits.cables) cables += targetsOf(patch, to).length;
  }
  checkCount("cables", cables, limits);
  checkPages(patch.pages, limits);
}

export function readPreset(
  value: unknown,
  library: Library,
  limits: Limits = DEFAULT_LIMITS,
  open?: FileOpener,
): Patch {
  const preset = conform(presetShape, value, "The preset");
  const { cables: writtenCables = [], routings: writtenRoutings = [], pages: writtenPages = [] } = preset;
  const writtenModules = Object.entries(preset.modules);
  checkCount("modules", writtenModules.length, limits);
  checkCount("cables", writtenCables.length + writtenRoutings.length, limits);
  checkPages(writtenPages, limits);

  const modules = new Map(
    within(["modules"], () =>
      readEach(writtenModules, (module, id) => [id, readModule(library, id, module, open)] as const),
    ),
  );
  const rack = { modules };
  const cables = within(["cables"], () => readEach(writtenCables.entries(), (cable) => readCable(rack, cable)));
  within(["cables"], () => checkLoops({ modules, cables }));
  const voices = new Map<string, VoiceGroup>();
  within(["voices"], () =>
    readEach(Object.entries(preset.voices ?? {}), (group, name) => voices.set(name, readGroup(rack, voices, group))),
  );
  within(["cables"], () => checkExits({ modules, cables, voices }));
  const patch: Patch = {
    name: preset.name ?? "",
    description: preset.description ?? "",
    seed: preset.seed ?? 0,
    masterLevel: preset.master_level ?? 1,
    modules,
    cables,
    voices,
    routings: within(["routings"], () => readEach(writtenRoutings.entries(), (routing) => readRouting(rack, routing))),
    pages: within(["pages"], () => readEach(writtenPages.entries(), (page, index) => readPage(rack, page, index))),
  };
  checkLimits(patch, limits);
  return patch;
}

/** What is allowed but probably not meant, placed as in the patch's preset. */
export function presetWarnings(patch: Patch): Problem[] {
  const cables = patch.cables.flatMap((cable, index) => {
    const message = cableWarning(patch, cable);
    return message ? [{ path: ["cables", index], message }] : [];
  });
  return [...cables, ...groupWarnings(patch)];
}

/** Leaves out the entries that are undefined, empty, or the same as their default. */
function sparse<T extends object>(entries: T, defaults: Partial<T> = {}): T {
  const empty = (value: unknown): boolean =>
    value === "" || (value instanceof Object && Object.keys(value).length === 0);
  const kept = Object.entries(entries).filter(
    ([key, value]) => value !== undefined && value !== defaults[key as keyof T] && !empty(value),
  );
  return Object.fromEntries(kept) as T;
}

function writeTable<T>(specs: readonly ValueSpec[], table: Readonly<Record<string, T>>) {
  const write = (spec: ValueSpec, value: T) => (typeof value === "number" ? writeValue(spec, value) : value);
  const given = specs.filter(({ name }) => Object.hasOwn(table, name));
  return Object.fromEntries(given.map((spec) => [spec.name, write(spec, table[spec.name] as T)]));
}

type FileNamer = (file: NamedFile) => string;

function writeModule({ spec, params, config, state }: RackModule, nameFile: FileNamer): Preset["modules"][string] {
  const settings = Object.entries(config).map(([name, value]) => [name, isFile(value) ? nameFile(value) : value]);
  return sparse({
    type: spec.type,
    config: writeTable(spec.config, Object.fromEntries(settings) as Record<string, number | number[] | string>),
    params: writeTable(spec.inputs, params),
    state: { ...state },
  });
}

function writePage(patch: Patch, { name, pots }: PotPage): NonNullable<Preset["pages"]>[number] {
  const written = Object.entries(pots).map(([pot, targets]) => [
    pot,
    targets.map(({ name, to, min, max, curve }) => {
      const port = portSpec(patch, to, "input");
      return sparse(
        { name, to: refText(to), min: writeValue(port, min), max: writeValue(port, max), curve },
        { curve: 0 },
      );
    }),
  ]);
  return { name, pots: Object.fromEntries(written) };
}

/** Unless `nameFile` says otherwise, files are named by their whole paths, which hold wherever the preset is put. */
export function writePreset(patch: Patch, nameFile: FileNamer = ({ path }) => path): Preset {
  const { name, description, seed, masterLevel } = patch;
  return {
    format: PRESET_FORMAT,
    ...sparse({ name, description, seed, master_level: masterLevel }, { master_level: 1 }),
    modules: Object.fromEntries([...patch.modules].map(([id, module]) => [id, writeModule(module, nameFile)])),
    ...sparse({
      cables: patch.cables.map((cable) =>
        sparse({ ...cable, from: refText(cable.from), to: refText(cable.to) }, { attenuation: 1, feedback: false }),
      ),
      routings: patch.routings.map((routing) =>
        sparse(
          { ...routing, from: refText(routing.from), to: refText(routing.to) },
          { curve: 0, mode: "add", bounded: false },
        ),
      ),
      voices: Object.fromEntries(
        [...patch.voices].map(([name, group]) => [
          name,
          sparse({ ...group, modules: [...group.modules] }, { mode: "poly", glide: 0, channel: 0 }),
        ]),
      ),
      pages: patch.pages.map((page) => writePage(patch, page)),
    }),
  };
}

const LINE_WIDTH = 120;

/** JSON that reads well: whatever fits on a line, such as a cable, takes one. */
export function formatJson(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${isList ? "" : `${JSON.stringify(key)}: `}${formatJson(item, inner)}`);
  const [open, close] = isList ? "[]" : "{}";
  const pad = isList || items.length === 0 ? "" : " ";
  const line = `${open}${pad}${items.join(", ")}${pad}${close}`;
  if (items.length === 0 || (indent !== "" && !line.includes("\n") && indent.length + line.length <= LINE_WIDTH - 20))
    return line;
  return `${open}\n${items.map((item) => inner + item).join(",\n")}\n${indent}${close}`;
}
