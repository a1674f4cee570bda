import { Block } from "../dsp/block";
import { Feed } from "./feed";
import { Module } from "./module";
import { Port } from "./ports";

/** An output that something reads. */
export class Outlet {
  /** A plain cable from it to a module that sleeps and wakes with this one. The tape carries it along at once. */
  cable: Feed | null = null;

  constructor(
    readonly module: Module,
    readonly port: Port,
  ) {}
}

/** One module's turn: fill its inputs, run it, check what came out. */
export class Step {
  readonly feeds: Feed[] = [];
  /** The feeds that are no `Outlet`'s cable. */
  readonly inlets: Feed[] = [];
  readonly outlets: Outlet[] = [];

  /**
   * A module that is `leaving` has been removed, and runs only until its cables have faded. A step that `waits` starts
   * a layer: the steps from there to the next such do not read one another.
   */
  constructor(
    readonly module: Module,
    readonly leaving: bool,
    readonly waits: bool,
  ) {}

  @inline get active(): bool {
    return !this.leaving && this.module.awake;
  }

  /** `source` is where the feed comes from, if it is a plain cable from an earlier step. */
  addFeed(feed: Feed, source: Outlet | null): void {
    this.feeds.push(feed);
    if (source && !source.cable && !this.leaving && source.module.groupVoice === this.module.groupVoice) {
      source.cable = feed;
    } else this.inlets.push(feed);
  }

  configure(): void {
    const module = this.module;
    module.calm = false;
    for (let i = 0; i < module.inputs.length; i++) {
      module.inputs[i].patched = false;
      module.inputs[i].unhold();
    }
    for (let i = 0; i < module.outputs.length; i++) module.outputs[i].patched = false;
    for (let i = 0; i < this.feeds.length; i++) this.feeds[i].input.patched = !this.feeds[i].drive.empty;
    for (let i = 0; i < this.outlets.length; i++) this.outlets[i].port.patched = true;
    module.configure();
  }

  /** Runs while an edit fades in, from 0 to 1 as `progress` does. Returns 1 if the module faulted. */
  run(progress: Block): i32 {
    const module = this.module;
    // A sleeping voice follows an edit too, or an input that lost its cable would keep the cable's last value.
    for (let i = 0; i < this.feeds.length; i++) this.feeds[i].runFading(progress);
    if (!module.awake) return 0;
    const runner = module.runner;
    const address = changetype<usize>(this) + offsetof<Step>("module");
    runner(address, address + sizeof<usize>());
    module.calm = false;
    for (let i = 0; i < this.outlets.length; i++) if (!this.outlets[i].port.finite) return module.fault();
    return 0;
  }
}
