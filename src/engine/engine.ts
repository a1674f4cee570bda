import { limitAdvice, MEGABYTE } from "../rack/limits.js";
import { EMPTY_PATCH, type Patch, type PortRef, type RackModule } from "../rack/patch.js";
import type { Direction } from "../rack/ports.js";
import { refuse } from "../rack/problems.js";
import { Declarations } from "./declarations.js";
import { BLOCK_SIZE, type ControlExports, type DspImage, instantiateControl, type Pointer } from "./dsp.js";
import { Ensemble } from "./ensemble.js";
import { History } from "./history.js";
import type { Instance, Workshop } from "./instance.js";
import { Jacks } from "./jacks.js";
import { MidiInput, type MidiPlace } from "./midi-input.js";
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
  /** How many voices of polyphonic groups are sounding. */
  readonly voices: number;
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
  /** MIDI from this thread, and where the thread that reads the devices sends its own. */
  readonly midi: MidiInput;
  readonly deviceMidi: MidiPlace;
  /** Where the rack leaves the MIDI that it sends. */
  readonly sentMidi: MidiPlace;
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
  constructor(readonly image: DspImage) {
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
    this.midi = new MidiInput({ memory, ring: dsp.MIDI_FROM_CONTROL.value });
    this.deviceMidi = { memory, ring: dsp.MIDI_FROM_DEVICES.value };
    this.sentMidi = { memory, ring: dsp.MIDI_TO_DEVICES.value };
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
    for (const [id, module] of patch.modules) for (const copy of this.copies.get(id) ?? []) copy.become(module);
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
    for (const copies of this.copies.values()) for (const copy of copies) copy.published = true;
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

  /** The latest sample at a port: for an input, after its cables and routings, and in a group the newest voice's.
   * An unpatched output may be stale.
   */
  valueAt({ module, port }: PortRef, direction: Direction): number | undefined {
    const pointer = this.ensemble?.newest(module)?.[direction](port);
    return pointer ? new Float32Array(this.memory, pointer, BLOCK_SIZE).at(-1) : undefined;
  }

  /** The modules' state, by id, as it stood between two blocks. Voices only hold passing notes, and are left out. */
  snapshot(): Map<string, RackModule["state"]> {
    const single = [...this.instances].filter(([id]) => !this.ensemble?.isGrouped(id));
    for (let attempt = 1; ; attempt++) {
      const sequence = Atomics.load(this.sequence, 0);
      if (sequence % 2 !== 0 && attempt < SNAPSHOT_ATTEMPTS) {
        Atomics.wait(this.sequence, 0, sequence, 0.05);
        continue;
      }
      const states = new Map(single.map(([id, instance]) => [id, instance.readState()]));
      if (sequence === Atomics.load(this.sequence, 0) || attempt >= SNAPSHOT_ATTEMPTS) return states;
    }
  }

  /** Runs one module of the published plan by itself, with its cables, so that it can be timed. Offline only. */
  rehearse(id: string, blocks: number): void {
    const instance = this.published?.ensemble.copies.get(id)?.[0];
    const step = instance && this.published?.steps.get(instance);
    if (step) this.dsp.rehearseStep(step, blocks);
  }

  /** The ids of the modules that have been reset for a non-finite value. */
  faultyModules(): string[] {
    const faulty = [...this.copies].filter(([, copies]) =>
      copies.some(({ pointer }) => this.dsp.faultsOf(pointer) > 0),
    );
    return faulty.map(([id]) => id);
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
      voices: [...(this.ensemble?.pools.values() ?? [])].reduce(
        (sum, pool) => sum + (pool.mode === 0 ? dsp.busyVoices(pool.pointer) : 0),
        0,
      ),
      peaks: [dsp.masterMeter(0), dsp.masterMeter(1)],
    };
  }

  /** The modules of the latest plan, by id; of one in a voice group, the first copy. */
  get instances(): ReadonlyMap<string, Instance> {
    return new Map([...this.copies].map(([id, [first]]) => [id, first as Instance]));
  }

  private get ensemble(): Ensemble | undefined {
    return (this.waiting ?? this.published)?.ensemble;
  }

  private get copies(): Ensemble["copies"] {
    return this.ensemble?.copies ?? new Map();
  }

  private differsOnlyInValues(patch: Patch, { replace, restart }: Change): boolean {
    const { copies, patch: before } = this;
    const rewired =
      patch.cables !== before.cables || patch.routings !== before.routings || patch.voices !== before.voices;
    if (replace || restart || rewired || patch.modules.size !== copies.size) return false;
    return [...patch.modules].every(([id, module]) => copies.get(id)?.[0]?.canBecome(module, patch.seed));
  }

  private plan(patch: Patch, { replace = false, restart = [] }: Change): void {
    const plan = this.allocate(() => {
      const ensemble = new Ensemble(this.workshop, patch, replace ? undefined : this.ensemble, restart);
      const probes = [...this.watches].map(({ ref, direction, history }): Probe => {
        const port = ensemble.copies.get(ref.module)?.[0]?.[direction](ref.port);
        if (!port || direction === "input") return { port: port || this.silence, history };
        const source = ensemble.source(ref);
        return { port: source.output, source, history };
      });
      const base = replace || this.waiting?.replaces ? undefined : this.published;
      return writePlan(this.dsp, { ensemble, wirings: wire(patch, ensemble, this.feeds), probes, base });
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
