import { Block } from "./block";

/** A control that is worked out once a block, spread over the block's samples so that it does not zip. */
export class Glide extends Block {
  /** Becomes a line from where the last block ended to `target`, or is there at once if `jump`. */
  @inline to(target: f32, jump: bool): void {
    if (jump || target !== this[0] || target !== this.value) this.ramp(jump ? target : this.value, target);
  }
}
