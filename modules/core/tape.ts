// A plan as it runs once its fades are over: one run of memory, read from start to end. Following the plan's objects
// instead costs a cache miss at nearly every turn, which in a rack of 64 voices took longer than the voices' own work.
import { Feed } from "./feed";
import { Module } from "./module";
import { Port } from "./ports";
import { Step } from "./step";
import { Voice } from "./voice";

// These are views of the tape. The plan's own objects keep alive whatever they point to.

/** Followed by its `Fill`s, and then by the addresses of the outputs to check. */
@unmanaged
class Turn {
  module: usize;
  voice: usize;
  fills: i32;
  checks: i32;
}

/** One plain cable, or else the feed to run in full. */
@unmanaged
class Fill {
  input: usize;
  source: usize;
  weight: f32;
  low: f32;
  high: f32;
  feed: usize;
  /** The source's `held` when it was last copied. */
  copied: u32;
}

function bytesOf(fills: i32, checks: i32): usize {
  return offsetof<Turn>() + usize(fills) * offsetof<Fill>() + usize(checks) * sizeof<usize>();
}

function writeFill(fill: Fill, feed: Feed): void {
  const plain = feed.plain;
  fill.input = changetype<usize>(feed.input);
  fill.source = plain ? changetype<usize>(plain.source) : 0;
  fill.weight = plain ? plain.weight : 0;
  fill.low = feed.low;
  fill.high = feed.high;
  fill.feed = changetype<usize>(feed);
}

function carry(fill: Fill, calm: bool): void {
  const input = changetype<Port>(fill.input);
  const source = changetype<Port>(fill.source);
  const unchanged = source.held === fill.copied && calm;
  input.held = unchanged ? source.held : 0;
  if (input.held) return;
  input.scaleWithin(source, fill.weight, fill.low, fill.high);
  fill.copied = source.held;
}

export class Tape {
  private readonly bytes: ArrayBuffer;

  constructor(allSteps: Step[]) {
    let size: usize = 0;
    for (let i = 0; i < allSteps.length; i++) {
      if (!allSteps[i].leaving) size += bytesOf(allSteps[i].feeds.length, allSteps[i].watched.length);
    }
    this.bytes = new ArrayBuffer(i32(size));
    let at = changetype<usize>(this.bytes);
    for (let i = 0; i < allSteps.length; i++) {
      const step = allSteps[i];
      if (step.leaving) continue;
      const turn = changetype<Turn>(at);
      turn.module = changetype<usize>(step.module);
      turn.voice = changetype<usize>(step.module.groupVoice);
      turn.fills = step.feeds.length;
      turn.checks = step.watched.length;
      at += offsetof<Turn>();
      for (let n = 0; n < turn.fills; n++, at += offsetof<Fill>()) writeFill(changetype<Fill>(at), step.feeds[n]);
      for (let n = 0; n < turn.checks; n++, at += sizeof<usize>()) store<usize>(at, changetype<usize>(step.watched[n]));
    }
  }

  /** Does for every step what `Step.run` does, and returns how many modules faulted. */
  run(): i32 {
    let faults = 0;
    let at = changetype<usize>(this.bytes);
    for (const end = at + usize(this.bytes.byteLength); at < end; ) {
      const turn = changetype<Turn>(at);
      const module = changetype<Module>(turn.module);
      const checks = at + bytesOf(turn.fills, 0);
      const next = checks + usize(turn.checks) * sizeof<usize>();
      if (module.beginTurn(changetype<Voice | null>(turn.voice))) {
        for (at += offsetof<Turn>(); at < checks; at += offsetof<Fill>()) {
          const fill = changetype<Fill>(at);
          if (fill.source) carry(fill, module.calm);
          else changetype<Feed>(fill.feed).run();
        }
        module.takeTurn();
        for (at = checks; at < next; at += sizeof<usize>())
          faults += module.checkOutput(changetype<Port>(load<usize>(at)));
      }
      at = next;
    }
    return faults;
  }
}
