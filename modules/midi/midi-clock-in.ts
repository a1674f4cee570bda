import { About, Module, Port, Stepped, TriggerOut } from "../core";
import { midi } from "../core/midi-bus";
import { clamp } from "../dsp/math";
import { sampleRate } from "../dsp/rate";
import { DIVISIONS, QUARTER, TICK_SECONDS_AT_ONE_BPM, ticksIn } from "./divisions";

export class MidiClockIn extends Module {
  private readonly division: Stepped = this.choice("division", "The note value of a pulse", DIVISIONS, QUARTER);
  private readonly clock: TriggerOut = this.triggerOut("clock", "A pulse at each division, while the song plays");
  private readonly resetOut: TriggerOut = this.triggerOut("reset", "Fires with the first pulse of the song");
  private readonly run: Port = this.gateOut("run", "High while the song plays");
  private readonly bpm: Port = this.cvOut("bpm", "The tempo; 120 until a clock is heard", {
    min: 1,
    max: 3000,
    unit: "bpm",
  });

  about(): About {
    return { family: "midi", summary: "Follows a MIDI clock and its start and stop, with the jitter taken out." };
  }

  process(): void {
    const follower = midi().clock;
    this.clock.fire(follower.position % ticksIn(this.division.index) === 0 ? follower.tick : 0);
    this.resetOut.fire(follower.position === 0 ? follower.tick : 0);
    this.run.fill(f32(follower.playing));
    const period = f32(follower.periodSamples);
    this.bpm.fill(period > 0 ? clamp((TICK_SECONDS_AT_ONE_BPM * sampleRate) / period, 1, 3000) : 120);
  }
}
