import { Block } from "./block";

/** A gain that travels in a straight line to wherever it is sent. */
export class Fader extends Block {
  private target: f32;
  private blocksLeft: i32 = 0;

  constructor(level: f32) {
    super();
    this.target = level;
    this.fill(level);
  }

  get moving(): bool {
    return this.blocksLeft > 0;
  }

  /** With no blocks to do it in, it jumps. */
  moveTo(level: f32, blocks: i32): void {
    this.target = level;
    this.blocksLeft = blocks;
    if (blocks === 0) this.fill(level);
  }

  /** Writes the next block of gains into itself. */
  advance(): void {
    const from = this.value;
    const left = this.blocksLeft;
    if (left > 0) this.blocksLeft--;
    this.ramp(from, left > 1 ? from + (this.target - from) / f32(left) : this.target);
  }
}
