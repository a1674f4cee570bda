import { Block } from "../dsp/block";
import { BLOCK_SIZE, blocksIn } from "../dsp/rate";
import { Drive, Feed } from "./feed";
import { History } from "./history";
import { Module } from "./module";
import { Port } from "./ports";
import { VoiceState } from "./voice";
import { Manner, VoicePool } from "./voice-pool";
import { Echo } from "./wire";

/** How long the cables that an edit changes take to fade from the old to the new. */
const EDIT_SECONDS: f32 = 0.02;

const PROGRESS = memory.data(BLOCK_SIZE * 4, 16);

/** One module's turn: fill its inputs, run it, check what came out. */
export class Step {
  readonly feeds: Feed[] = [];
  /** The outputs that anything reads. */
  readonly watched: Port[] = [];

  /** A module that is `leaving` has been removed, and runs only until its cables have faded. */
  constructor(
    readonly module: Module,
    readonly leaving: bool,
  ) {}

  configure(): void {
    const module = this.module;
    for (let i = 0; i < module.inputs.length; i++) module.inputs[i].patched = false;
    for (let i = 0; i < module.outputs.length; i++) module.outputs[i].patched = false;
    for (let i = 0; i < this.feeds.length; i++) this.feeds[i].input.patched = !this.feeds[i].drive.empty;
    for (let i = 0; i < this.watched.length; i++) this.watched[i].patched = true;
    module.configure();
  }

  /** Returns false if the module put out a non-finite value, in which case it has been silenced and reset. */
  run(progress: Block | null): bool {
    const module = this.module;
    if (module.ramping) module.advanceRamps();
    const feeds = this.feeds;
    const voice = module.groupVoice;
    if (voice !== null && voice.wiped) module.wipe();
    // A sleeping voice still follows an edit, or an input that lost its cable would keep the cable's last value.
    if (progress) for (let i = 0; i < feeds.length; i++) feeds[i].runFading(progress);
    if (voice !== null && voice.state === VoiceState.Free) return true;
    if (!progress) for (let i = 0; i < feeds.length; i++) feeds[i].run();

    module.process();

    const watched = this.watched;
    for (let i = 0; i < watched.length; i++) {
      if (watched[i].finite) continue;
      module.faults++;
      module.restart();
      return false;
    }
    return true;
  }
}

class Probe {
  constructor(
    readonly port: Port,
    readonly history: History,
  ) {}
}

/** A rack as the audio thread runs it: steps in signal order, with every name resolved. */
export class Plan {
  readonly steps: Step[] = [];
  private readonly pools: VoicePool[] = [];
  private readonly manners: Manner[] = [];
  private readonly echoes: Echo[] = [];
  private readonly probes: Probe[] = [];
  private readonly fadeBlocks: i32 = blocksIn(EDIT_SECONDS);
  private fadeLeft: i32 = 0;

  /** A plan that `replaces` the rack is crossfaded with it. Any other is an edit, and shares its modules. */
  constructor(readonly replaces: bool) {}

  addFeed(step: Step, feed: Feed, before: Drive | null): void {
    step.feeds.push(feed);
    this.addEchoes(feed.drive);
    if (!before) return;
    feed.before = before;
    this.addEchoes(before);
    this.fadeLeft = this.fadeBlocks;
  }

  addPool(pool: VoicePool, manner: Manner): void {
    this.pools.push(pool);
    this.manners.push(manner);
  }

  addProbe(port: Port, history: History): void {
    this.probes.push(new Probe(port, history));
  }

  get fading(): bool {
    return this.fadeLeft > 0;
  }

  configure(): void {
    for (let i = 0; i < this.pools.length; i++) this.pools[i].manner = this.manners[i];
    for (let i = 0; i < this.steps.length; i++) this.steps[i].configure();
  }

  /** Computes a block, and returns how many modules faulted in it. */
  run(): i32 {
    for (let i = 0; i < this.echoes.length; i++) this.echoes[i].capture();
    for (let i = 0; i < this.pools.length; i++) this.pools[i].run();
    const progress = this.advanceFade();
    const steps = this.steps;
    let faults = 0;
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i];
      if ((progress !== null || !step.leaving) && !step.run(progress)) faults++;
    }
    return faults;
  }

  recordProbes(): void {
    for (let i = 0; i < this.probes.length; i++) this.probes[i].history.append(this.probes[i].port);
  }

  private advanceFade(): Block | null {
    if (this.fadeLeft === 0) return null;
    const done = f32(this.fadeBlocks - this.fadeLeft--);
    const progress = changetype<Block>(PROGRESS);
    progress.ramp(done / f32(this.fadeBlocks), (done + 1) / f32(this.fadeBlocks));
    return progress;
  }

  private addEchoes(drive: Drive): void {
    for (let i = 0; i < drive.echoes.length; i++) this.echoes.push(drive.echoes[i]);
  }
}
