import { clamp, sine } from "../../../dsp/math";
import { Random } from "../../../dsp/random";
import { LfoWave, Patch } from "./patch";

/** The LFO of one note. */
export class Lfo {
  /** From -1 to 1. */
  value: f32 = 0;
  /** From 0 to 1, as it fades in. */
  depth: f32 = 0;
  private phase: f32 = 0;

  start(patch: Patch, random: Random): void {
    this.phase = patch.syncsLfo ? 0 : random.uniform();
    this.value = 0;
  }

  /** `age` is how long the note has sounded. */
  advance(patch: Patch, seconds: f32, age: f32, random: Random): void {
    const moved = this.phase + patch.lfoHz * seconds;
    const phase = moved - floor(moved);
    const wave = patch.lfoWave;
    this.phase = phase;
    this.depth = patch.lfoDelaySeconds > 0 ? clamp(age / patch.lfoDelaySeconds - 1, 0, 1) : 1;
    if (wave === LfoWave.Sine) this.value = sine(phase);
    else if (wave === LfoWave.Triangle) this.value = 4 * abs<f32>(phase - 0.5) - 1;
    else if (wave === LfoWave.SawDown) this.value = 1 - 2 * phase;
    else if (wave === LfoWave.SawUp) this.value = 2 * phase - 1;
    else if (wave === LfoWave.Square) this.value = phase < 0.5 ? 1 : -1;
    else if (moved >= 1) this.value = random.bipolar();
  }
}
