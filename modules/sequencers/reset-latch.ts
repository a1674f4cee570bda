import { State } from "../core";
import { bitAt, dropFirstBit, firstBit } from "../dsp/bits";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";

/** A reset and a clock pulse this close together were meant to coincide. */
export const SAME_BEAT_SECONDS: f32 = 0.001;
/** In samples; longer than that at any rate. */
export const LONG_AGO: i32 = 1000;

/** Says which clock pulses are step 1. A reset arms it for the next pulse, unless one has only just come. */
export class ResetLatch {
  /** The pulses of this block that are step 1. */
  firsts: u32 = 0;
  /** The resets of this block that make step 1 of the pulse just before them. */
  lateResets: u32 = 0;

  /** `sincePulse` counts samples to the start of the block. */
  constructor(
    private readonly armed: State<bool>,
    private readonly sincePulse: State<i32>,
  ) {}

  /** Call it once a block, with the rises of both inputs. */
  read(pulses: u32, resets: u32): void {
    this.firsts = 0;
    this.lateResets = 0;
    let lastPulse = -this.sincePulse.value;
    for (let left = pulses | resets; left; left = dropFirstBit(left)) {
      const at = firstBit(left);
      if (bitAt(pulses, at)) {
        if (this.armed.value || bitAt(resets, at)) this.firsts |= 1 << at;
        this.armed.value = false;
        lastPulse = at;
      } else if (f32(at - lastPulse) <= SAME_BEAT_SECONDS * sampleRate) this.lateResets |= 1 << at;
      else this.armed.value = true;
    }
    this.sincePulse.value = min(BLOCK_SIZE - lastPulse, LONG_AGO);
  }
}
