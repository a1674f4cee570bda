import { About, Input, Module, Port, State } from "../core";
import { Block } from "../dsp/block";
import { lesser, noteToHz } from "../dsp/math";
import { BLOCK_SIZE, samplePeriod } from "../dsp/rate";
import { accumulate, smoothSaw, steadySaw } from "../dsp/smooth-saw";

/** In cycles a sample. Only the lowest sample rates reach it. */
const FASTEST: f32 = 0.3;

export class SawPulseOsc extends Module {
  private readonly pitch: Input = this.cvIn("pitch", "The note", { max: 127, initial: 60, unit: "note" });
  private readonly width: Input = this.cvIn("width", "The share of its cycle for which the pulse is high", {
    min: 0.02,
    max: 0.98,
    initial: 0.5,
  });
  private readonly saw: Port = this.audioOut("saw", "A rising saw at ±1");
  private readonly pulse: Port = this.audioOut("pulse", "A pulse, 2 from top to bottom, with no DC");

  /** In cycles. It starts where the saw crosses zero. */
  private readonly phase: State<f64> = this.state<f64>("phase", { initial: 0.5 });

  private readonly cycles: Block = new Block();
  private readonly periods: Block = new Block();
  private tunedTo: f32 = -1;
  private step: f32 = 0;

  about(): About {
    return { family: "oscillators", summary: "A plain band-limited saw and pulse, at very little cost." };
  }

  @inline process(): void {
    const phase = this.phase.value;
    const next = phase + (this.pitch.still ? this.drawHeld(f32(phase)) : this.drawMoving(f32(phase)));
    this.phase.value = next - floor(next);
    if (!this.pulse.patched) return;
    // A pulse is the difference between two saws.
    this.cycles.add(this.width, -1);
    smoothSaw(this.pulse, this.cycles, this.periods);
    this.pulse.add(this.saw, -1);
  }

  /** Draws the saw, and returns the cycles that it went through. */
  @inline private drawHeld(phase: f32): f32 {
    if (this.pitch.value !== this.tunedTo) {
      this.tunedTo = this.pitch.value;
      this.step = lesser(noteToHz(this.tunedTo) * samplePeriod, FASTEST);
      this.periods.fill(1 / this.step);
    }
    const step = this.step;
    steadySaw(this.saw, phase, step, this.periods.value);
    if (this.pulse.patched) this.cycles.ramp(phase - step, phase + step * f32(BLOCK_SIZE - 1));
    return step * f32(BLOCK_SIZE);
  }

  private drawMoving(phase: f32): f32 {
    const steps = this.saw;
    const periods = this.periods;
    this.tunedTo = -1;
    steps.exp2(this.pitch, 1.0 / 12, 0);
    steps.scaleWithin(steps, noteToHz(0) * samplePeriod, 0, FASTEST);
    const gone = accumulate(this.cycles, periods, phase, steps);
    smoothSaw(this.saw, this.cycles, periods);
    return gone;
  }
}
