// The running counterpart of a patch's modules: one instance of each, or one for every voice of its group.
import type { PortSpec } from "../rack/module-spec.js";
import { type Patch, type PortRef, refText, VOICE_MODES, type VoiceGroup } from "../rack/patch.js";
import { portSpec } from "../rack/ports.js";
import { harmonicRooms } from "../rack/spectra.js";
import type { Pointer } from "./dsp.js";
import { Instance, type Workshop } from "./instance.js";

/** How long a released voice must be silent to be free. An effect inside it may be between two echoes. */
const TAIL_SECONDS = 0.1;
const EFFECT_TAIL_SECONDS = 5;

/** Anything that takes a step in a plan. */
export interface Runner {
  readonly pointer: Pointer;
  readonly type: string;
  readonly inputs: readonly PortSpec[];
  /** It has no outputs, and acts on the world instead. */
  readonly isSink: boolean;
  /** What it reads other than through its inputs. */
  readonly reads?: readonly Source[];
}

export interface Source {
  readonly runner: Runner;
  readonly output: Pointer;
}

export interface Pool {
  readonly pointer: Pointer;
  readonly count: number;
  /** The index into `VOICE_MODES`. */
  readonly mode: number;
  readonly channel: number;
  readonly glideSeconds: number;
  readonly tailSeconds: number;
}

export class Ensemble {
  /** By module id, one for each voice. */
  readonly copies = new Map<string, readonly Instance[]>();
  /** By group name. */
  readonly pools = new Map<string, Pool>();
  private readonly poolsById = new Map<string, Pool>();
  private readonly sums = new Map<string, Source>();
  /** By pool, the audio outputs that cables take out of it. */
  private readonly exits = new Map<Pool, Set<string>>();

  /** Whatever of `earlier` can carry on does, but for the modules named in `restart`. */
  constructor(
    private readonly workshop: Workshop,
    private readonly patch: Patch,
    private earlier: Ensemble | undefined,
    restart: readonly string[],
  ) {
    for (const [name, group] of patch.voices) this.addPool(name, group);
    const rooms = harmonicRooms(patch);
    for (const [id, module] of patch.modules) {
      const pool = this.poolsById.get(id);
      const room = rooms.get(id) ?? 0;
      const running = restart.includes(id) ? undefined : earlier?.copies.get(id);
      const first = running?.[0];
      const carriesOn =
        first?.canBecome(module, patch.seed) &&
        first.room >= room &&
        earlier?.poolsById.get(id)?.pointer === pool?.pointer;
      const make = (_: unknown, voice: number): Instance => {
        const instance = new Instance(workshop, voice === 0 ? id : `${id}*${voice}`, module, patch.seed, room);
        if (pool) workshop.dsp.joinVoice(instance.pointer, pool.pointer, voice);
        return instance;
      };
      this.copies.set(id, running && carriesOn ? running : Array.from({ length: pool?.count ?? 1 }, make));
    }
    for (const { from, to } of patch.cables) {
      const pool = this.poolsById.get(from.module);
      const leaves = pool && pool !== this.poolsById.get(to.module);
      if (leaves && portSpec(patch, from, "output").type === "audio") this.exits.get(pool)?.add(refText(from));
    }
  }

  /** Everything that takes a step. Call it once every source has been asked for, as it lets go of the past. */
  complete(): Runner[] {
    this.earlier = undefined;
    return [...[...this.copies.values()].flat(), ...[...this.sums.values()].map(({ runner }) => runner)];
  }

  isGrouped(id: string): boolean {
    return this.poolsById.has(id);
  }

  /** The copy of a module that plays the latest note. */
  newest(id: string): Instance | undefined {
    const pool = this.poolsById.get(id);
    return this.copies.get(id)?.[pool ? this.workshop.dsp.newestVoice(pool.pointer) : 0];
  }

  /** What a reader gets from an output: within a group its own voice's, and from outside the sum of all. */
  source(from: PortRef, reader?: { module: string; voice: number }): Source {
    const copies = this.copies.get(from.module) ?? [];
    const pool = this.poolsById.get(from.module);
    if (pool && pool !== this.poolsById.get(reader?.module ?? "")) return this.sum(from, pool, copies);
    const runner = copies[pool ? (reader?.voice ?? 0) : 0] as Instance;
    return { runner, output: runner.output(from.port) };
  }

  private addPool(name: string, { modules, count, mode, glide, channel }: VoiceGroup): void {
    const before = this.earlier?.pools.get(name);
    const size = mode === "poly" ? count : 1;
    const index = VOICE_MODES.indexOf(mode);
    const hasEffect = modules.some((id) => this.patch.modules.get(id)?.spec.family === "effects");
    const pool = {
      pointer: before?.count === size ? before.pointer : this.workshop.dsp.newPool(size),
      count: size,
      mode: index,
      channel,
      glideSeconds: glide,
      tailSeconds: hasEffect ? EFFECT_TAIL_SECONDS : TAIL_SECONDS,
    };
    this.pools.set(name, pool);
    this.exits.set(pool, new Set());
    for (const id of modules) this.poolsById.set(id, pool);
  }

  private sum(from: PortRef, pool: Pool, copies: readonly Instance[]): Source {
    // A voice lasts as long as its sound. Only a group that makes none is judged by its other outputs.
    const { type, unit } = portSpec(this.patch, from, "output");
    const exits = this.exits.get(pool);
    const keepsAwake = exits?.size ? exits.has(refText(from)) : unit !== "note";
    const key = `${copies[0]?.pointer} ${from.port} ${keepsAwake}`;
    let sum = this.sums.get(key) ?? this.earlier?.sums.get(key);
    if (!sum) {
      const { dsp } = this.workshop;
      const pointer = dsp.newSum(pool.pointer, type === "gate", keepsAwake);
      const reads = copies.map((runner) => ({ runner, output: runner.output(from.port) }));
      for (const { output } of reads) dsp.addToSum(pointer, output);
      sum = {
        runner: { pointer, type: "VoiceSum", inputs: [], isSink: false, reads },
        output: dsp.outputOf(pointer, 0),
      };
    }
    this.sums.set(key, sum);
    return sum;
  }
}
