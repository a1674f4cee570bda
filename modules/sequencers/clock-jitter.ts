import { About, GateIn, Input, State, Stepped, TriggerOut } from "../core";
import { bitAt } from "../dsp/bits";
import { clamp } from "../dsp/math";
import { BLOCK_SIZE } from "../dsp/rate";
import { ClockedModule } from "./clocked-module";
import { NEVER, PulseMeter } from "./pulse-meter";

enum Mode {
  Uniform,
  Gaussian,
  Correlation,
}

/** The farthest that a pulse moves, in periods. Under a half, so that neighbours cannot meet. */
const REACH: f32 = 0.49;
/** The share of that which full `bias` takes. */
const BIAS_SHARE: f32 = 0.4;
/** Four even draws add up to a bell curve; this fits all but its far tails within ±1. */
const BELL_SCALE: f32 = 0.38;
/** A resonance driven by noise, which swings from early to late and back in about twelve pulses. */
const SWING_LAST: f32 = 1.4;
const SWING_BEFORE: f32 = -0.65;
const SWING_NOISE: f32 = 0.35;
const NOT_DUE: i32 = -1;

export class ClockJitter extends ClockedModule {
  private readonly input: GateIn = this.gateIn("in", "The clock");
  private readonly amount: Input = this.param("amount", "A metronome at 0, a player at 0.3, drunk at 0.7", {
    initial: 0.3,
  });
  private readonly bias: Input = this.param("bias", "Ahead of the beat when negative, behind it when positive", {
    min: -1,
  });
  private readonly mode: Stepped = this.choice("mode", "Errors that are even, mostly small, or come in runs", [
    "uniform",
    "gaussian",
    "correlation",
  ]);
  private readonly out: TriggerOut = this.triggerOut("out", "One trigger for each pulse, in order");

  private readonly meter: PulseMeter = this.pulseMeter();
  /** The errors of the next pulse and of the last, from -1 to 1. */
  private readonly error: State<f32> = this.state<f32>("error", { min: -1 });
  private readonly lastError: State<f32> = this.state<f32>("last_error", { min: -1 });
  /** Samples after the last pulse at which it is to be played, and at which the next one is, ahead of its time. */
  private readonly lateAt: State<i32> = this.state<i32>("late_at", { min: NOT_DUE, max: NEVER, initial: NOT_DUE });
  private readonly earlyAt: State<i32> = this.state<i32>("early_at", { min: NOT_DUE, max: NEVER, initial: NOT_DUE });
  /** The next pulse has been played already. */
  private readonly ahead: State<bool> = this.state<bool>("ahead");

  about(): About {
    return { family: "sequencers", summary: "Plays a clock a little early or late, as a person would." };
  }

  process(): void {
    const pulses = this.input.rises();
    const end = this.meter.elapsed(BLOCK_SIZE);
    let events: u32 = 0;
    if (pulses || isDue(this.lateAt, end) || isDue(this.earlyAt, end)) {
      for (let i = 0; i < BLOCK_SIZE; i++) if (this.tick(i, bitAt(pulses, i))) events |= 1 << i;
    }
    this.meter.endBlock();
    this.out.fire(events);
  }

  /** Returns whether to fire at this sample. */
  private tick(at: i32, pulse: bool): bool {
    if (pulse) {
      // The clock has sped up and overtaken the last pulse, which then goes first.
      const overtaken = this.lateAt.value !== NOT_DUE;
      this.schedule(at);
      if (overtaken) return true;
    }
    const now = this.meter.elapsed(at);
    if (isDue(this.lateAt, now)) this.lateAt.value = NOT_DUE;
    else if (isDue(this.earlyAt, now)) {
      this.earlyAt.value = NOT_DUE;
      this.ahead.value = true;
    } else return false;
    return true;
  }

  private schedule(at: i32): void {
    const steady = this.meter.pulse(at);
    const period = f32(this.meter.period);
    this.lateAt.value = this.ahead.value ? NOT_DUE : max(0, i32(this.offset(at) * period));
    this.ahead.value = false;
    this.drawError();
    const early = i32(this.offset(at) * period);
    this.earlyAt.value = steady && early < 0 ? this.meter.period + early : NOT_DUE;
  }

  /** In periods. Squaring `amount` gives the first third of its travel to errors of a human size. */
  private offset(at: i32): f32 {
    const lean = BIAS_SHARE * this.bias[at];
    return REACH * (lean + (1 - abs(lean)) * this.amount[at] * this.amount[at] * this.error.value);
  }

  private drawError(): void {
    const random = this.random;
    let error = random.bipolar();
    if (this.mode.index === Mode.Gaussian) {
      for (let draw = 1; draw < 4; draw++) error += random.bipolar();
      error *= BELL_SCALE;
    } else if (this.mode.index === Mode.Correlation) {
      error = SWING_LAST * this.error.value + SWING_BEFORE * this.lastError.value + SWING_NOISE * error;
    }
    this.lastError.value = this.error.value;
    this.error.value = clamp(error, -1, 1);
  }
}

function isDue(time: State<i32>, now: i32): bool {
  return time.value !== NOT_DUE && time.value <= now;
}
