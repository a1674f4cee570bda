import { Module } from "../core";
import { BLOCK_SIZE } from "../dsp/rate";
import { NEVER, PulseMeter } from "./pulse-meter";
import { LONG_AGO, ResetLatch } from "./reset-latch";

/** A module that follows a clock. What it knows of that clock is saved with it. */
export abstract class ClockedModule extends Module {
  protected resetLatch(): ResetLatch {
    return new ResetLatch(
      this.state<bool>("armed"),
      this.state<i32>("since_clock", { max: LONG_AGO, initial: LONG_AGO }),
    );
  }

  protected pulseMeter(): PulseMeter {
    return new PulseMeter(
      this.state<i32>("since_pulse", { min: -BLOCK_SIZE, max: NEVER, initial: NEVER }),
      this.state<i32>("interval", { max: NEVER, initial: NEVER }),
      this.state<i32>("period", { max: NEVER }),
    );
  }
}
