import { limitAdvice, MEGABYTE } from "../rack/limits.js";
import { EMPTY_PATCH, type Patch, type PortRef, type RackModule } from "../rack/patch.js";
import type { Direction } from "../rack/ports.js";
import { refuse } from "../rack/problems.js";
import { harmonicRooms } from "../rack/spectra.js";
import { Declarations } from "./declarations.js";
import { BLOCK_SIZE, type ControlExports, type DspImage, instantiateControl, type Pointer } from "./dsp.js";
import { History } from "./history.js";
import { Instance, type Workshop } from "./instance.js";
import { Jacks } from "./jacks.js";
import { Orders } from "./orders.js";
import { type Plan, type Probe, writePlan } from "./plan-writer.js";
import { Ring } from "./ring.js";
import { type Feed, wire } from "./wiring.js";

const LEVEL_RAMP_SECONDS = 0.02;
/** How often to try for a reading of the state that no block ran through. */
const SNAPSHOT_ATTEMPTS = 50;

export interface Change {
  /** Start every module anew and crossfade to the new rack, instead of editing the one that plays. */
  readonly replace?: boolean;
  /** In an edit, the ids of modules to start anew although they have not changed. */
  readonly restart?: readonly string[];
}

export interface EngineStatus {
  readonly blocks: number;
  /** The mean share of a block's deadline that computing it takes. */
  readonly load: number;
  /** Whether the rack is muted because it does not fit, and how often it has been. */
  readonly overloaded: boolean;
  readonly overloads: number;
  /** How often a module has been reset for a non-finite value. */
  readonly faults: number;
  /** How often a load faded out and in because both racks did not fit together. */
  readonly dips: number;
  readonly peaks: readonly [number, number];
}

export interface Scope {
  readonly history: History;
  close(): void;
}

interface Watch {
  readonly ref: PortRef;
  readonly direction: Direction;
  readonly history: Pointer;
}

/**
 * The control thread's half of the engine. It turns patches into plans and hands them to the audio thread one at a
 * time; edits made while one is still fading in are gathered into the next.
 */
export class Engine {
  readonly sampleRate: number;
  readonly jacks: Jacks;
  /** What the sound device is sent, left and right. */
  readonly master: readonly [History, History];

  private readonly dsp: ControlExports;
  private readonly workshop: Workshop;
  private readonly memory: ArrayBufferLike;
  private readonly mailbox: Uint32Array;
  private readonly sequence: Int32Array;
  private readonly silence: Pointer;
  private readonly watches = new Set<Watch>();
  private readonly feeds: Feed[] = [];

  private patch = EMPTY_PATCH;
  /** Each of these is pinned: the one not yet published, the one that was last, and the one that it fades from. */
  private waiting: Plan | undefined;
  private published: Plan | undefined;
  private retiring: Plan | undefined;

  /** The audio instance must exist already: see `instantiateAudio`. */
  constructor(image: DspImage) {
    const declarations = new Declarations(image.memory);
    const dsp = instantiateControl(image, declarations);
    const memory = image.memory.buffer;
    this.dsp = dsp;
    this.memory = memory;
    this.sampleRate = image.sampleRate;
    this.workshop = { dsp, declarations, orders: new Orders(new Ring(memory, dsp.ORDERS.value)) };
    this.mailbox = new Uint32Array(memory, dsp.MAILBOX.value, 1);
    this.sequence = new Int32Array(memory, dsp.SEQUENCE.value, 1);
    this.silence = dsp.__pin(dsp.newBlock());
    const master = (channel: number): History => this.historyAt(dsp.masterHistory(channel), dsp.MASTER_HISTORY.value);
    this.master = [master(0), master(1)];
    this.jacks = new Jacks({
      memory,
      sampleRate: image.sampleRate,
      timebase: dsp.TIMEBASE.value,
      readings: dsp.JACK_READINGS.value,
      inbox: dsp.JACK_INBOX.value,
      outbox: dsp.JACK_OUTBOX.value,
    });
  }

  /** Makes `patch` what plays: values at once, and anything else from the next `pump`. A refusal changes nothing. */
  apply(patch: Patch, change: Change = {}): void {
    if (!this.differsOnlyInValues(patch, change)) this.plan(patch, change);
    for (const [id, module] of patch.modules) this.instances.get(id)?.become(module);
    if (patch.masterLevel !== this.patch.masterLevel) {
      this.workshop.orders.setLevel(patch.masterLevel, this.published ? this.blocksIn(LEVEL_RAMP_SECONDS) : 0);
    }
    this.patch = patch;
  }

  /** Frees what the audio thread has finished with, and publishes the next plan. Returns whether to call again. */
  pump(): boolean {
    // Orders go first, as one may be about a module that the next plan drops.
    if (!this.workshop.orders.flush() || Atomics.load(this.mailbox, 0) !== 0) return true;
    if (this.retiring) {
      this.dsp.__unpin(this.retiring.pointer);
      this.retiring = undefined;
      this.dsp.__collect();
    }
    if (!this.waiting) return false;
    for (const instance of this.waiting.instances.values()) instance.published = true;
    [this.retiring, this.published, this.waiting] = [this.published, this.waiting, undefined];
    Atomics.store(this.mailbox, 0, this.published.pointer);
    return true;
  }

  /** Fades the whole instrument, for starting and stopping. */
  fade(level: number, seconds: number): void {
    this.workshop.orders.fade(level, this.blocksIn(seconds));
  }

  /** Records a port's last `size` samples, a power of two, until closed. It reads silence while the port is missing. */
  scope(ref: PortRef, direction: Direction, size: number): Scope {
    const watch = { ref, direction, history: this.allocate(() => this.dsp.__pin(this.dsp.newHistory(size))) };
    this.watches.add(watch);
    this.plan(this.patch, {});
    const close = (): void => {
      if (!this.watches.delete(watch)) return;
      this.dsp.__unpin(watch.history);
      this.plan(this.patch, {});
    };
    return { history: this.historyAt(watch.history, size), close };
  }

  /** Drives an input, as a cable would, with a block that the caller fills before each one is computed. Offline only. */
  feed(to: PortRef): Float32Array {
    const block = this.allocate(() => this.dsp.__pin(this.dsp.newBlock()));
    this.feeds.push({ to, block });
    this.plan(this.patch, {});
    return new Float32Array(this.memory, block, BLOCK_SIZE);
  }

  /** The latest sample at a port: for an input, after its cables and routings. An unpatched output may be stale. */
  valueAt({ module, port }: PortRef, direction: Direction): number | undefined {
    const pointer = this.instances.get(module)?.[direction](port);
    return pointer ? new Float32Array(this.memory, pointer, BLOCK_SIZE).at(-1) : undefined;
  }

  /** Every module's state, by id, as it stood between two blocks. */
  snapshot(): Map<string, RackModule["state"]> {
    for (let attempt = 1; ; attempt++) {
      const sequence = Atomics.load(this.sequence, 0);
      if (sequence % 2 !== 0 && attempt < SNAPSHOT_ATTEMPTS) {
        Atomics.wait(this.sequence, 0, sequence, 0.05);
        continue;
      }
      const states = new Map([...this.instances].map(([id, instance]) => [id, instance.readState()]));
      if (sequence === Atomics.load(this.sequence, 0) || attempt >= SNAPSHOT_ATTEMPTS) return states;
    }
  }

  /** The ids of the modules that have been reset for a non-finite value. */
  faultyModules(): string[] {
    return [...this.instances.values()].filter(({ pointer }) => this.dsp.faultsOf(pointer) > 0).map(({ id }) => id);
  }

  status(): EngineStatus {
    const { dsp } = this;
    return {
      blocks: this.jacks.timebase.frame / BLOCK_SIZE,
      load: dsp.meanLoad(),
      overloaded: dsp.isOverloaded() !== 0,
      overloads: dsp.overloadCount(),
      faults: dsp.faultCount(),
      dips: dsp.dipCount(),
      peaks: [dsp.masterMeter(0), dsp.masterMeter(1)],
    };
  }

  /** The modules of the latest plan, by id. */
  get instances(): ReadonlyMap<string, Instance> {
    return (this.waiting ?? this.published)?.instances ?? new Map();
  }

  private differsOnlyInValues(patch: Patch, { replace, restart }: Change): boolean {
    const { instances, patch: before } = this;
    if (replace || restart || patch.cables !== before.cables || patch.routings !== before.routings) return false;
    if (patch.modules.size !== instances.size) return false;
    return [...patch.modules].every(([id, module]) => instances.get(id)?.canBecome(module, patch.seed));
  }

  private plan(patch: Patch, { replace = false, restart = [] }: Change): void {
    const plan = this.allocate(() => {
      const instances = new Map<string, Instance>();
      const rooms = harmonicRooms(patch);
      for (const [id, module] of patch.modules) {
        const running = replace || restart.includes(id) ? undefined : this.instances.get(id);
        const room = rooms.get(id) ?? 0;
        const carriesOn = running?.canBecome(module, patch.seed) && running.room >= room;
        instances.set(id, running && carriesOn ? running : new Instance(this.workshop, id, module, patch.seed, room));
      }
      const probes = [...this.watches].map(({ ref, direction, history }): Probe => {
        const instance = instances.get(ref.module);
        const port = instance?.[direction](ref.port);
        return { instance: port && direction === "output" ? instance : undefined, port: port || this.silence, history };
      });
      const base = replace || this.waiting?.replaces ? undefined : this.published;
      return writePlan(this.dsp, { instances, wirings: wire(patch, instances, this.feeds), probes, base });
    });
    this.dsp.__pin(plan.pointer);
    if (this.waiting) this.dsp.__unpin(this.waiting.pointer);
    this.waiting = plan;
  }

  /** Runs something that allocates. The memory cannot grow, so running out of it is a trap. */
  private allocate<T>(make: () => T): T {
    for (let attempt = 0; attempt < 2; attempt++) {
      try {
        return make();
      } catch (error) {
        if (!(error instanceof WebAssembly.RuntimeError && /unreachable|too large|invalid length/i.test(error.message)))
          throw error;
        this.dsp.__collect();
      }
    }
    const megabytes = this.memory.byteLength / MEGABYTE;
    return refuse(`The rack is over the engine's memory limit of ${megabytes} MB. ${limitAdvice("memory_megabytes")}`);
  }

  private historyAt(history: Pointer, size: number): History {
    return new History({ memory: this.memory, counter: history, samples: this.dsp.samplesOf(history), size });
  }

  private blocksIn(seconds: number): number {
    return Math.round((seconds * this.sampleRate) / BLOCK_SIZE);
  }
}
