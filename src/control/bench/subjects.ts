// What `golem bench` can time, and how each is timed.
import { moduleLibrary } from "../../engine/catalog.js";
import { SUBJECT, trialRack } from "../../engine/cost/trial-rack.js";
import { DEFAULT_SAMPLE_RATE, type DspOptions } from "../../engine/dsp.js";
import type { ModuleSpec } from "../../rack/module-spec.js";
import { fold, quote, suggest } from "../../rack/names.js";
import type { Patch } from "../../rack/patch.js";
import { refuse } from "../../rack/problems.js";
import { isPresetFile, type PresetStore } from "../files/preset-store.js";
import { played } from "./playing.js";
import { deadlineNs, less, type Spread, spreadOf, type Timing, timeTrials } from "./timing.js";

export interface Subject {
  readonly kind: "module" | "preset";
  /** A preset, a type of module, or a type and one of its variants: "PlaitsOscillator/modal". */
  readonly name: string;
  time(options: DspOptions): Promise<Timing>;
}

export interface Figures {
  readonly kind: Subject["kind"];
  readonly name: string;
  /** Of the deadline: the mean of `least_us`. */
  readonly share: number;
  readonly block_us: Spread;
  readonly least_us: Spread;
}

export const RUNS = 3;
/** The warm-up lets grains, strings and tails get going. */
const MODULE_METHOD = { runs: RUNS, warmUp: 750, blocks: 3000 };
const PRESET_METHOD = { runs: RUNS, blocks: 15_000 };
/** The choices that put other code to work. */
const VARIANTS: Record<string, string> = { PlaitsOscillator: "engine", CloudsGranular: "mode" };

/** What drives and listens to the module under trial, with the noise still in use. */
function surroundings(patch: Patch): Patch {
  const modules = new Map([...patch.modules].filter(([id]) => id !== SUBJECT));
  const noise = patch.cables.find(({ from }) => from.module === "noise");
  return { ...patch, modules, cables: noise ? [{ ...noise, to: { module: "sink", port: "in" } }] : [] };
}

function moduleSubject(name: string, spec: ModuleSpec, params = {}): Subject {
  return {
    kind: "module",
    name,
    async time(options) {
      const patch = trialRack(spec, params);
      const trials = [{ patch }, { patch: surroundings(patch) }] as const;
      const [whole, rest] = await timeTrials(trials, { ...options, ...MODULE_METHOD });
      return less(whole, spreadOf(rest.all).median, spreadOf(rest.least).median);
    },
  };
}

function moduleSubjects(): Subject[] {
  return moduleLibrary().flatMap((spec) => {
    const variant = spec.inputs.find(({ name }) => name === VARIANTS[spec.type]);
    if (!variant?.choices) return [moduleSubject(spec.type, spec)];
    return variant.choices.map((choice) => moduleSubject(`${spec.type}/${choice}`, spec, { [variant.name]: choice }));
  });
}

function presetSubject(presets: PresetStore, name: string, file: string): Subject {
  return {
    kind: "preset",
    name,
    async time(options) {
      const [timing] = await timeTrials([played(presets.openFile(file).patch)], { ...options, ...PRESET_METHOD });
      return timing;
    },
  };
}

const namesOf = ({ kind, name }: Subject): string[] => [
  `${kind}s`,
  name,
  ...(kind === "module" ? name.split("/") : []),
];

/** Those that go by any of the names, or with no names every module and preset. */
export function findSubjects(names: readonly string[], presets: PresetStore): Subject[] {
  const all = [...presets.list().map(({ name, file }) => presetSubject(presets, name, file)), ...moduleSubjects()];
  if (names.length === 0) return all;
  const found = names.flatMap((name) => {
    const matches = all.filter((subject) => namesOf(subject).map(fold).includes(fold(name)));
    if (matches.length > 0) return matches;
    if (isPresetFile(name.replace(/^.*[/\\]/, ""))) return [presetSubject(presets, name, presets.locate(name, "."))];
    return refuse(
      `There is no module, engine or preset ${quote(name)}. ${suggest(name, new Set(all.flatMap(namesOf)))}`,
    );
  });
  return [...new Set(found)];
}

export async function measure({ kind, name, time }: Subject, options: DspOptions): Promise<Figures> {
  const { all, least } = await time(options);
  const inMicroseconds = (times: Float64Array): Spread => spreadOf(times.map((ns) => Math.round(ns) / 1000));
  const share = spreadOf(least).mean / deadlineNs(options.sampleRate ?? DEFAULT_SAMPLE_RATE);
  return { kind, name, share, block_us: inMicroseconds(all), least_us: inMicroseconds(least) };
}
