import { About, GateIn, Input, Port, State, Stepped, TriggerOut } from "../core";
import { bitAt, firstBit } from "../dsp/bits";
import { decayPerSample, flush } from "../dsp/math";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { ClockedModule } from "../sequencers/clocked-module";
import { ResetLatch } from "../sequencers/reset-latch";

const STEPS: i32 = 16;
/** It shows step 1, but has yet to play it. */
const WAITING: i32 = -1;

export class Stepper extends ClockedModule {
  private readonly clock: GateIn = this.gateIn("clock", "Takes a step");
  private readonly resetIn: GateIn = this.gateIn("reset", "Makes the next step the first");
  private readonly rate: Input = this.param("rate", "Steps a second, while `clock` is unpatched", {
    min: 0.01,
    max: 100,
    initial: 8,
    unit: "Hz",
    taper: "log",
  });
  private readonly length: Stepped = this.integer("length", "Steps in the loop", {
    min: 1,
    max: STEPS,
    initial: STEPS,
  });
  private readonly glide: Input = this.param("glide", "Time constant of the move to each step", {
    max: 2,
    initial: 0.002,
    unit: "s",
    taper: "square",
  });
  private readonly steps: StaticArray<Input> = this.declareSteps();
  private readonly out: Port = this.cvOut("out", "The step's value", { min: -1 });
  private readonly trigger: TriggerOut = this.triggerOut("trigger", "Fires at each step");

  private readonly step: State<i32> = this.state<i32>("step", { min: WAITING, max: STEPS - 1, initial: WAITING });
  /** The share of a step that is left, at its own rate. */
  private readonly untilStep: State<f64> = this.state<f64>("until_step", { min: -1, max: 2 });
  /** How far the glide still is from the step's value. */
  private readonly away: State<f32> = this.state<f32>("away", { min: -4, max: 4 });
  private readonly latch: ResetLatch = this.resetLatch();

  about(): About {
    return { family: "modulators", summary: "A loop of up to 16 values. In a voice, each note starts it afresh." };
  }

  process(): void {
    const voice = this.groupVoice;
    const strikes: u32 = voice ? voice.strikes : 0;
    const resets = this.resetIn.rises();
    let pulses = this.clock.rises();
    if (!this.clock.patched) pulses = this.ownPulses(resets | strikes);
    this.latch.read(pulses, resets);
    const firsts = this.latch.firsts | this.latch.lateResets | strikes;
    this.trigger.fire(pulses);
    if (!(pulses | firsts) && this.away.value === 0) {
      this.out.copy(this.current);
      return;
    }

    const kept: f32 = this.glide.value > 0 ? decayPerSample(this.glide.value) : 0;
    let away = this.away.value;
    let current = this.current;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      if (bitAt(pulses | firsts, i)) {
        const next = this.step.value + 1;
        this.step.value = bitAt(firsts, i) || next >= this.length.index ? 0 : next;
        away = bitAt(strikes, i) ? 0 : away + current[i] - this.current[i];
        current = this.current;
      }
      away *= kept;
      this.out[i] = current[i] + away;
    }
    this.out.scaleWithin(this.out, 1, -1, 1);
    this.away.value = abs(away) > 2 ? copysign<f32>(2, away) : flush(away);
  }

  private get current(): Input {
    return this.steps[max(0, this.step.value)];
  }

  private ownPulses(restarts: u32): u32 {
    const perSample = f64(this.rate.value) / f64(sampleRate);
    const due = restarts ? f64(firstBit(restarts)) : this.untilStep.value / perSample;
    const sample = i32(due + 0.5);
    const steps = sample < BLOCK_SIZE;
    this.untilStep.value = (due - f64(BLOCK_SIZE)) * perSample + f64(steps);
    return steps ? 1 << max(0, sample) : 0;
  }

  private declareSteps(): StaticArray<Input> {
    const steps = new StaticArray<Input>(STEPS);
    for (let n = 1; n <= STEPS; n++) {
      const number = (n < 10 ? "" : "1") + String.fromCharCode(0x30 + (n % 10));
      steps[n - 1] = this.param(`step_${number}`, `The value of step ${number}`, { min: -1 });
    }
    return steps;
  }
}
