import { Block } from "../dsp/block";
import { BLOCK_SIZE, blocksIn } from "../dsp/rate";
import { Drive, Feed } from "./feed";
import { History } from "./history";
import { Port } from "./ports";
import { Outlet, Step } from "./step";
import { Tape } from "./tape";
import { Manner, VoicePool } from "./voice-pool";
import { Echo } from "./wire";

/** How long the cables that an edit changes take to fade from the old to the new. */
const EDIT_SECONDS: f32 = 0.02;

const PROGRESS = memory.data(BLOCK_SIZE * 4, 16);

class Probe {
  constructor(
    readonly port: Port,
    readonly history: History,
  ) {}
}

/** A rack as the audio thread runs it: steps in signal order, with every name resolved. */
export class Plan {
  readonly steps: Step[] = [];
  /** Set it when a module starts to ramp. Most blocks can then go without asking every module. */
  ramping: bool = true;
  private readonly outlets: Map<Port, Outlet> = new Map<Port, Outlet>();
  private readonly pools: VoicePool[] = [];
  private readonly manners: Manner[] = [];
  private readonly echoes: Echo[] = [];
  private readonly probes: Probe[] = [];
  private readonly fadeBlocks: i32 = blocksIn(EDIT_SECONDS);
  private tape: Tape | null = null;
  private fadeLeft: i32 = 0;
  /** Whether the tape lists the voices that are awake now. */
  private written: bool = false;

  /** A plan that `replaces` the rack is crossfaded with it. Any other is an edit, and shares its modules. */
  constructor(readonly replaces: bool) {}

  addFeed(step: Step, feed: Feed, before: Drive | null): void {
    const plain = feed.plain;
    step.addFeed(feed, plain && this.outlets.has(plain.source) ? this.outlets.get(plain.source) : null);
    this.addEchoes(feed.drive);
    if (!before) return;
    feed.before = before;
    this.addEchoes(before);
    this.fadeLeft = this.fadeBlocks;
  }

  addOutlet(step: Step, port: Port): void {
    const outlet = new Outlet(step.module, port);
    step.outlets.push(outlet);
    if (!step.leaving) this.outlets.set(port, outlet);
  }

  addPool(pool: VoicePool, manner: Manner): void {
    this.pools.push(pool);
    this.manners.push(manner);
  }

  addProbe(port: Port, history: History): void {
    this.probes.push(new Probe(port, history));
  }

  /** Call it once every step is complete. */
  seal(): void {
    this.tape = new Tape(this.steps);
    this.outlets.clear();
  }

  get fading(): bool {
    return this.fadeLeft > 0;
  }

  configure(): void {
    for (let i = 0; i < this.pools.length; i++) this.pools[i].adopt(this.manners[i]);
    for (let i = 0; i < this.steps.length; i++) this.steps[i].configure();
  }

  /** Computes a block, and returns how many modules faulted in it. */
  run(): i32 {
    for (let i = 0; i < this.echoes.length; i++) this.echoes[i].capture();
    for (let i = 0; i < this.pools.length; i++) if (this.pools[i].run()) this.written = false;
    if (this.ramping || !this.written) this.prepareModules();
    const progress = this.advanceFade();
    if (!progress) return this.runTape();
    let faults = 0;
    for (let i = 0; i < this.steps.length; i++) faults += this.steps[i].run(progress);
    return faults;
  }

  recordProbes(): void {
    for (let i = 0; i < this.probes.length; i++) this.probes[i].history.append(this.probes[i].port);
  }

  private prepareModules(): void {
    let ramping = false;
    for (let i = 0; i < this.steps.length; i++) {
      const module = this.steps[i].module;
      module.prepare();
      if (module.ramping) ramping = true;
    }
    this.ramping = ramping;
  }

  private runTape(): i32 {
    const tape = changetype<Tape>(this.tape);
    if (!this.written) tape.write();
    this.written = true;
    return tape.run();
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
