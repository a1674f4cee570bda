import { Block } from "./block";
import { lesser } from "./math";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

const CYCLE: f32 = 4294967296.0;

/** A block of phases, from 0 up to 1. It counts in whole numbers, so two that start in step stay in step. */
export class Phasor extends Block {
  private phase: i32 = 0;
  private step: i32 = 0;

  reset(): void {
    this.phase = 0;
  }

  /** Writes the next block, gliding to a frequency in cycles a sample, or going there at once if `jump`. */
  advance(frequency: f32, jump: bool): void {
    const target = i32(lesser(frequency, 0.499) * CYCLE);
    const growth = jump ? 0 : (target - this.step) / BLOCK_SIZE;
    const step = i32x4.splat(target - growth * BLOCK_SIZE);
    const growths = i32x4.splat(growth);
    let phases = i32x4.add(i32x4.mul(step, i32x4(1, 2, 3, 4)), i32x4.mul(growths, i32x4(1, 3, 6, 10)));
    phases = i32x4.add(phases, i32x4.splat(this.phase));
    let strides = i32x4.add(i32x4.shl(step, 2), i32x4.mul(growths, i32x4(14, 18, 22, 26)));
    let last = phases;
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      this.setQuad(i, Quad.scale(f32x4.convert_i32x4_s(i32x4.shr_u(phases, 8)), 256 / CYCLE));
      last = phases;
      phases = i32x4.add(phases, strides);
      strides = i32x4.add(strides, i32x4.shl(growths, 4));
    }
    this.phase = i32x4.extract_lane(last, 3);
    this.step = target;
  }
}

/** A block of phases that count up from 0 each time a master's wrap round. They do not wrap themselves. */
export class SyncedPhasor extends Block {
  private lastMaster: f32 = 0;

  reset(): void {
    this.fill(0);
    this.lastMaster = 0;
  }

  /** Runs at `ratio` times the master's rate. A new ratio changes the speed, but never makes the phase jump. */
  follow(master: Block, ratio: f32): void {
    let wraps: u32 = 0;
    let before = f32x4.splat(this.lastMaster);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const now = master.quad(i);
      wraps |= u32(i32x4.bitmask(f32x4.lt(now, f32x4.shuffle(before, now, 3, 4, 5, 6)))) << i;
      before = now;
    }
    const lead = f32x4.splat(this.value - this.lastMaster * ratio);
    let untilWrap = i32x4.sub(i32x4.splat(ctz(wraps)), i32x4(0, 1, 2, 3));
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const leading = v128.and(lead, i32x4.gt_s(untilWrap, i32x4.splat(0)));
      this.setQuad(i, Quad.mulAdd(master.quad(i), f32x4.splat(ratio), leading));
      untilWrap = i32x4.sub(untilWrap, i32x4.splat(4));
    }
    this.lastMaster = master.value;
  }
}
