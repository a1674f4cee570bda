import { Fader } from "./fader";
import { blocksIn } from "./rate";

/** A crossfade from one choice to the next. Its samples are the share of `to`. */
export class ChoiceFade extends Fader {
  from: i32 = -1;
  to: i32 = -1;

  constructor(private readonly seconds: f32) {
    super(1);
  }

  reset(): void {
    this.to = -1;
    this.moveTo(1, 0);
  }

  /** Call it once a block. Returns whether `from` is still heard. A choice made during a fade waits for its end. */
  follow(choice: i32): bool {
    if (this.to < 0) this.to = choice;
    if (!this.moving) {
      if (choice === this.to) return false;
      this.from = this.to;
      this.to = choice;
      this.moveTo(0, 0);
      this.moveTo(1, blocksIn(this.seconds));
    }
    this.advance();
    return true;
  }
}
