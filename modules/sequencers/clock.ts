import { About, GateIn, Input, Module, State, TriggerOut } from "../core";
import { bitAt } from "../dsp/bits";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { SAME_BEAT_SECONDS } from "./reset-latch";

/** The external clock has stopped once it is this many of its own periods late. */
const PERIODS_TO_TIME_OUT: f64 = 2.5;
/** How long to wait for a second external pulse, and the longest period that counts as a clock. */
const FIRST_WAIT_SECONDS: f64 = 2;
const LONGEST_PERIOD_SECONDS: f64 = 10;
/** The wait shrinks only to this share at each pulse, so that a swung clock's short steps do not hide its long ones. */
const WAIT_KEPT: f64 = 0.7;

export class Clock extends Module {
  private readonly bpm: Input = this.param("bpm", "Pulses a minute", {
    min: 1,
    max: 3000,
    initial: 120,
    unit: "bpm",
    taper: "log",
  });
  private readonly resetIn: GateIn = this.gateIn("reset", "Starts the beat afresh");
  private readonly external: GateIn = this.gateIn(
    "external",
    "Another clock, which takes over while its pulses arrive",
  );
  private readonly out: TriggerOut = this.triggerOut("out", "A trigger on every beat, the first at once");

  /** The share of a beat that is left. */
  private readonly untilBeat: State<f64> = this.state<f64>("until_beat", { min: -1 });
  /** In seconds. The external clock rules while less time has passed since its last pulse than it is allowed. */
  private readonly sinceExternal: State<f64> = this.state<f64>("since_external", { max: 100, initial: 100 });
  private readonly allowance: State<f64> = this.state<f64>("allowance", { max: 100 });

  about(): About {
    return { family: "sequencers", summary: "Keeps the tempo, or follows another clock." };
  }

  process(): void {
    const resets = this.resetIn.rises();
    const pulses = this.external.rises();
    const period = 1 / f64(sampleRate);
    const step = (f64(this.bpm.value) / 60) * period;
    const blockSeconds = f64(BLOCK_SIZE) * period;
    const waited = this.sinceExternal.value;
    this.sinceExternal.value = min(waited + blockSeconds, 100);

    let untilBeat = this.untilBeat.value;
    let following = waited < this.allowance.value;
    let beats: u32 = 0;
    if (!(resets | pulses) && untilBeat > step * f64(BLOCK_SIZE)) untilBeat -= step * f64(BLOCK_SIZE);
    else {
      for (let i = 0; i < BLOCK_SIZE; i++) {
        if (bitAt(pulses, i)) following = true;
        const justBeat = untilBeat > 1 - f64(SAME_BEAT_SECONDS * sampleRate) * step;
        const restarted = bitAt(resets, i) && !justBeat;
        if (restarted || bitAt(pulses, i)) untilBeat = 0;
        // Half a step of tolerance puts each beat on the nearest sample, whatever the rounding.
        if (untilBeat < step / 2) {
          untilBeat += 1;
          if (!following || bitAt(pulses, i)) beats |= 1 << i;
        }
        untilBeat -= step;
      }
    }
    this.untilBeat.value = untilBeat;
    if (pulses) {
      const measured = waited < LONGEST_PERIOD_SECONDS;
      const wait = max(PERIODS_TO_TIME_OUT * (waited + blockSeconds), WAIT_KEPT * this.allowance.value);
      this.allowance.value = measured ? wait : FIRST_WAIT_SECONDS;
      this.sinceExternal.value = 0;
    }
    this.out.fire(beats);
  }
}
