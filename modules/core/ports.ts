import { ALL_SAMPLES, bitAt } from "../dsp/bits";
import { Block } from "../dsp/block";
import { BLOCK_SIZE, blocksIn } from "../dsp/rate";
import { State } from "./state";
import { currentFrame } from "./timebase";

/** A jack or parameter of a module, and this block's samples at it. */
export class Port extends Block {
  /** Whether a cable, routing or scope is attached. It changes only just before `configure`. */
  patched: bool = false;
  /**
   * Not 0 while every sample is the same, and the same as in the last block; each such spell has its own number.
   * A module may `hold` an output that it leaves as it is. The cable from it is then skipped, and its input held too.
   */
  held: u32 = 0;

  @inline hold(): void {
    if (!this.held) this.held = u32(currentFrame()) | 1;
  }
}

/** Long enough to hide a jump of any gain, short enough to feel immediate. */
const RAMP_SECONDS: f32 = 0.01;

/** An input or a parameter. The two differ only in how interfaces show them. */
export class Input extends Port {
  /** The resting value at the end of the last block and of this one. They differ while it ramps. */
  restBefore: f32 = 0;
  rest: f32 = 0;
  private target: f32 = 0;
  private blocksLeft: i32 = 0;
  /** The source's `held` when the samples were last carried from it. */
  private carried: u32 = 0;

  /** As `steady`, but nearly free when unpatched: it can then only be ramping, which shows at its ends. */
  @inline get still(): bool {
    return this.held !== 0 || (this[0] === this.value && (!this.patched || this.steady));
  }

  /** Takes a block from the one plain cable that drives it, unless it has these samples already. */
  @inline carry(source: Port, weight: f32, low: f32, high: f32): void {
    const spell = source.held;
    const held = spell === this.carried ? spell : 0;
    this.held = held;
    if (held) return;
    this.carried = spell;
    this.scaleWithin(source, weight, low, high);
  }

  /** Call it when anything but `carry` is to write its samples. */
  unhold(): void {
    this.held = 0;
    this.carried = 0;
  }

  /** Sets the resting value at once. */
  jumpTo(value: f32): void {
    this.restBefore = value;
    this.rest = value;
    this.target = value;
    this.blocksLeft = 0;
    this.unhold();
    this.fill(value);
  }

  rampTo(value: f32): void {
    this.target = value;
    this.blocksLeft = blocksIn(RAMP_SECONDS);
  }

  /** Writes the next block of a ramp. Returns whether there is more to write. */
  advanceRamp(): bool {
    if (this.blocksLeft === 0 && this.restBefore === this.rest) return false;
    this.restBefore = this.rest;
    if (this.blocksLeft > 0) {
      const left = this.blocksLeft--;
      this.rest = left === 1 ? this.target : this.rest + (this.target - this.rest) / f32(left);
    }
    this.unhold();
    this.ramp(this.restBefore, this.rest);
    return true;
  }
}

/** A whole number or one of a list of choices. It changes only between blocks. */
export class Stepped extends Input {
  @inline get index(): i32 {
    return i32(this.value);
  }
}

export const GATE_THRESHOLD: f32 = 0.5;

/** A gate input. Its methods give one bit a sample: see dsp/bits.ts. */
export class GateIn extends Input {
  /** The samples at which the gate fell in this block, once `rises` has been called. */
  falls: u32 = 0;

  constructor(private readonly wasHigh: State<bool>) {
    super();
  }

  @inline get highs(): u32 {
    if (this.patched && !this.held) return this.reaches(GATE_THRESHOLD);
    return this.value >= GATE_THRESHOLD ? ALL_SAMPLES : 0;
  }

  /** The samples at which the gate rises. Call it exactly once a block. */
  rises(): u32 {
    const highs = this.highs;
    const before = (highs << 1) | u32(this.wasHigh.value);
    this.wasHigh.value = bitAt(highs, BLOCK_SIZE - 1);
    this.falls = before & ~highs;
    return highs & ~before;
  }
}

export const TRIGGER_SAMPLES: i32 = 32;

/** A gate output that turns events into triggers. */
export class TriggerOut extends Port {
  /** `age` counts the samples for which the output has been high; it is -1 while an edge is owed. */
  constructor(private readonly age: State<i32>) {
    super();
  }

  /** Writes the block, with a trigger starting at each sample whose bit is set. Call it exactly once a block. */
  fire(events: u32): void {
    let age = this.age.value;
    let highs: u32 = 0;
    for (let i = 0; i < BLOCK_SIZE && (events !== 0 || age !== 0); i++) {
      if (bitAt(events, i) || age < 0) {
        // A new edge needs a low sample before it. Take it from the running trigger if we can, or else start late.
        if (age > 1 && i > 0) highs &= ~(1 << (i - 1));
        else if (age > 0) {
          age = -1;
          continue;
        }
        age = 1;
      } else age = age > 0 && age < TRIGGER_SAMPLES ? age + 1 : 0;
      if (age > 0) highs |= 1 << i;
    }
    this.age.value = age;
    this.setBits(highs);
  }
}
