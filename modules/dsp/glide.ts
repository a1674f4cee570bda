import { Block } from "./block";
import { clamp, lerp } from "./math";

/** A control that is worked out once a block, spread over the block's samples so that it does not zip. */
export class Glide extends Block {
  /** Becomes a line from where the last block ended to `target`, or is there at once if `jump`. */
  to(target: f32, jump: bool): void {
    if (jump || target !== this[0] || target !== this.value) this.ramp(jump ? target : this.value, target);
  }

  /** At twice the sample rate, where a block has a `half` 0 and a `half` 1. */
  toInHalves(half: i32, target: f32, jump: bool): void {
    this.to(jump || half === 1 ? target : lerp(this.value, target, 0.5), jump);
  }
}

/** A crossfade along a row of things. It passes at most one in a block, so that only two are ever needed. */
export class Scan extends Block {
  /** This block's samples are the share of the thing after this one. */
  first: i32 = 0;
  private position: f32 = 0;

  constructor(private readonly count: i32) {
    super();
  }

  /** Heads for a place from 0, the first thing, to 1, the last. */
  to(place: f32, jump: bool): void {
    const target = place * f32(this.count - 1);
    const from = jump ? target : this.position;
    this.first = min(max(i32(target < from ? ceil(from) - 1 : from), 0), this.count - 2);
    const first = f32(this.first);
    this.position = clamp(target, first, first + 1);
    this.ramp(from - first, this.position - first);
  }
}
