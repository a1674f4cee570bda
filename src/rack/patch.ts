// A rack as plain, immutable data, with every name in its declared spelling. An edit makes a new one that shares
// what did not change, which is how the engine and the undo history tell what did.
import type { ModuleSpec } from "./module-spec.js";

export interface PortRef {
  readonly module: string;
  readonly port: string;
}

/** A file that a module's `config` names. */
export interface NamedFile {
  /** Absolute, once the file has been read. */
  readonly path: string;
  /** It was named from the preset's folder, and is saved so. */
  readonly relative?: boolean;
  /** What the module is given. A copy of a rack that is only looked at has none. */
  readonly content?: Uint8Array;
}

export type Setting = number | readonly number[] | NamedFile;
export type Config = Readonly<Record<string, Setting>>;

export function isFile(setting: Setting | undefined): setting is NamedFile {
  return typeof setting === "object" && "path" in setting;
}

export interface RackModule {
  /** The type's declarations, with ranges as `config` leaves them. */
  readonly spec: ModuleSpec;
  /** Parameters, and the resting values of inputs. Those left out are at their defaults. */
  readonly params: Readonly<Record<string, number>>;
  readonly config: Config;
  /** What it starts from. The running module moves on without telling the patch. */
  readonly state: Readonly<Record<string, number>>;
}

export const CONNECTION_FUNCTIONS = ["passthrough", "add", "multiply", "subtract", "replace", "modulate"] as const;
export type ConnectionFunction = (typeof CONNECTION_FUNCTIONS)[number];

export interface Cable {
  readonly from: PortRef;
  readonly to: PortRef;
  readonly attenuation: number;
  readonly function?: ConnectionFunction | undefined;
  /** Arrives one block late, and so may close a loop. */
  readonly feedback: boolean;
}

export const ROUTING_MODES = ["add", "scale"] as const;

export interface Routing {
  readonly from: PortRef;
  /** Its module may hold `*`, which stands for any run of characters. */
  readonly to: PortRef;
  readonly depth: number;
  readonly curve: number;
  readonly mode: (typeof ROUTING_MODES)[number];
  readonly bounded: boolean;
}

/** One thing that a pot moves: from `min` to `max`, which may be the lower, along the input's taper and `curve`. */
export interface PotTarget {
  readonly to: PortRef;
  readonly min: number;
  readonly max: number;
  readonly curve: number;
  /** What to call the pot. The first target that has a name gives it. */
  readonly name?: string | undefined;
}

export interface PotPage {
  readonly name: string;
  /** By the pot's number, from 1. */
  readonly pots: Readonly<Record<number, readonly PotTarget[]>>;
}

export const VOICE_MODES = ["poly", "mono", "legato"] as const;

/** Modules of which each note gets its own copy. Cables that leave the group carry the sum of its voices. */
export interface VoiceGroup {
  readonly modules: readonly string[];
  /** In the mono modes there is one voice, whatever this says. */
  readonly count: number;
  readonly mode: (typeof VOICE_MODES)[number];
  /** In seconds. */
  readonly glide: number;
  /** The MIDI channel, from 1; 0 is all of them. */
  readonly channel: number;
}

export interface Patch {
  readonly name: string;
  readonly description: string;
  readonly seed: number;
  readonly masterLevel: number;
  readonly modules: ReadonlyMap<string, RackModule>;
  readonly cables: readonly Cable[];
  readonly routings: readonly Routing[];
  readonly voices: ReadonlyMap<string, VoiceGroup>;
  readonly pages: readonly PotPage[];
}

export const EMPTY_PATCH: Patch = {
  name: "",
  description: "",
  seed: 0,
  masterLevel: 1,
  modules: new Map(),
  cables: [],
  routings: [],
  voices: new Map(),
  pages: [],
};

export function refText({ module, port }: PortRef): string {
  return `${module}.${port}`;
}

export function sameRef(a: PortRef, b: PortRef): boolean {
  return a.module === b.module && a.port === b.port;
}

/** Whether two cables, or two routings, join the same ports. */
export function sameEnds(a: { from: PortRef; to: PortRef }, b: { from: PortRef; to: PortRef }): boolean {
  return sameRef(a.from, b.from) && sameRef(a.to, b.to);
}
