// A plan as it runs once its fades are over: one run of memory, read from start to end, that lists only the modules
// which are awake. Following the plan's own objects instead takes longer than a simple voice's whole work.
import { Feed } from "./feed";
import { Module } from "./module";
import { Input, Port } from "./ports";
import { Outlet, Step } from "./step";
import { Wire } from "./wire";

const ADDRESS: usize = sizeof<usize>();

// These are views of the tape. The plan's own objects keep alive whatever they point to.

/**
 * Modules of one type that do not read one another, such as the voices' copies of one. All their inlets are filled,
 * then all run, and then all their outlets are checked. The three lists follow it, and these say where they end.
 */
@unmanaged
class Rank {
  inletsEnd: usize;
  modulesEnd: usize;
  end: usize;
}

/** An `Outlet`. `input` is 0 if it has no cable. */
@unmanaged
class Exit {
  module: usize;
  port: usize;
  input: usize;
  weight: f32;
  low: f32;
  high: f32;

  write(outlet: Outlet): void {
    const cable = outlet.cable;
    this.module = changetype<usize>(outlet.module);
    this.port = changetype<usize>(outlet.port);
    this.input = cable ? changetype<usize>(cable.input) : 0;
    if (!cable) return;
    this.weight = changetype<Wire>(cable.plain).weight;
    this.low = cable.low;
    this.high = cable.high;
  }

  /** Returns 1 if the module faulted. */
  @inline pass(): i32 {
    const port = changetype<Port>(this.port);
    let faults = 0;
    // Here and in other tests made for every voice, `if`s are nested because V8 makes longer code of `&&`.
    if (!port.held) if (!port.finite) faults = changetype<Module>(this.module).fault();
    if (this.input) changetype<Input>(this.input).carry(port, this.weight, this.low, this.high);
    return faults;
  }
}

export class Tape {
  private readonly bytes: ArrayBuffer;
  private end: usize = 0;

  constructor(private readonly steps: Step[]) {
    let size: usize = 0;
    for (let i = 0; i < steps.length; i++) {
      size += offsetof<Rank>() + usize(steps[i].inlets.length + 1) * ADDRESS;
      size += usize(steps[i].outlets.length) * offsetof<Exit>();
    }
    this.bytes = new ArrayBuffer(i32(size));
  }

  /** Call it before the first `run`, and whenever a voice has woken or fallen asleep. */
  write(): void {
    const steps = this.steps;
    this.end = changetype<usize>(this.bytes);
    for (let first = 0, next = 1; first < steps.length; first = next++) {
      if (!steps[first].active) continue;
      const runner = steps[first].module.runner;
      while (next < steps.length && !steps[next].waits && steps[next].module.runner === runner) next++;
      this.writeRank(first, next);
    }
  }

  /** Does for every step what `Step.run` does, and returns how many modules faulted. */
  run(): i32 {
    let faults = 0;
    for (let at = changetype<usize>(this.bytes); at < this.end; ) {
      const rank = changetype<Rank>(at);
      for (at += offsetof<Rank>(); at < rank.inletsEnd; at += ADDRESS) load<Feed>(at).run();
      const runner = load<Module>(at).runner;
      runner(at, rank.modulesEnd);
      const end = rank.end;
      for (at = rank.modulesEnd; at < end; at += offsetof<Exit>()) faults += changetype<Exit>(at).pass();
    }
    return faults;
  }

  private writeRank(first: i32, limit: i32): void {
    const steps = this.steps;
    const rank = changetype<Rank>(this.end);
    let at = this.end + offsetof<Rank>();
    for (let i = first; i < limit; i++) {
      if (!steps[i].active) continue;
      const inlets = steps[i].inlets;
      for (let n = 0; n < inlets.length; n++, at += ADDRESS) store<Feed>(at, inlets[n]);
    }
    rank.inletsEnd = at;
    for (let i = first; i < limit; i++) {
      if (!steps[i].active) continue;
      store<Module>(at, steps[i].module);
      at += ADDRESS;
    }
    rank.modulesEnd = at;
    for (let i = first; i < limit; i++) {
      if (!steps[i].active) continue;
      const outlets = steps[i].outlets;
      for (let n = 0; n < outlets.length; n++, at += offsetof<Exit>()) changetype<Exit>(at).write(outlets[n]);
    }
    rank.end = at;
    this.end = at;
  }
}
