import { Block } from "../dsp/block";
import { Feed } from "./feed";
import { Module } from "./module";
import { Port } from "./ports";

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
    module.calm = false;
    for (let i = 0; i < module.inputs.length; i++) {
      module.inputs[i].patched = false;
      module.inputs[i].held = 0;
    }
    for (let i = 0; i < module.outputs.length; i++) module.outputs[i].patched = false;
    for (let i = 0; i < this.feeds.length; i++) this.feeds[i].input.patched = !this.feeds[i].drive.empty;
    for (let i = 0; i < this.watched.length; i++) this.watched[i].patched = true;
    module.configure();
  }

  /** Runs while an edit fades in, from 0 to 1 as `progress` does. Returns 1 if the module faulted. */
  run(progress: Block): i32 {
    const module = this.module;
    const awake = module.beginTurn(module.groupVoice);
    // A sleeping voice follows an edit too, or an input that lost its cable would keep the cable's last value.
    for (let i = 0; i < this.feeds.length; i++) this.feeds[i].runFading(progress);
    if (!awake) return 0;
    module.takeTurn();
    module.calm = false;
    let faults = 0;
    for (let i = 0; i < this.watched.length; i++) faults += module.checkOutput(this.watched[i]);
    return faults;
  }
}
