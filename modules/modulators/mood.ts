import { About, Input, Module, Port, State, Stepped } from "../core";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { EMOTIONS } from "../sequencers/scales";

/** A value that has yet to be read, and so starts at its setting. */
const UNREAD: f64 = -1;
/** Closer than this, a value has arrived. */
const ARRIVED: f64 = 1e-7;

export class Mood extends Module {
  private readonly arousal: Input = this.cvIn("arousal", "From drowsy to alert", { initial: 0.5 });
  private readonly vitality: Input = this.cvIn("vitality", "From lost to sure of itself", { initial: 0.5 });
  private readonly emotion: Stepped = this.choice("emotion", "Picks scales, chords and melodies", EMOTIONS);
  private readonly smoothing: Input = this.param("smoothing", "Time constant of arousal and vitality", {
    min: 0.01,
    max: 600,
    initial: 0.2,
    unit: "s",
    taper: "log",
  });
  private readonly arousalOut: Port = this.cvOut("arousal", "Arousal, smoothed");
  private readonly vitalityOut: Port = this.cvOut("vitality", "Vitality, smoothed");
  private readonly emotionOut: Port = this.cvOut("emotion", "The emotion's index, for `scale` or `emotion_index`", {
    max: 7,
  });

  private readonly feltArousal: State<f64> = this.state<f64>("arousal", { min: UNREAD, initial: UNREAD });
  private readonly feltVitality: State<f64> = this.state<f64>("vitality", { min: UNREAD, initial: UNREAD });

  about(): About {
    return { family: "modulators", summary: "The state of mind that the rest of a rack follows." };
  }

  process(): void {
    const share = 1 / (0.5 + (f64(this.smoothing.value) * sampleRate) / f64(BLOCK_SIZE));
    follow(this.arousal.value, this.feltArousal, share, this.arousalOut);
    follow(this.vitality.value, this.feltVitality, share, this.vitalityOut);
    this.emotionOut.fill(this.emotion.value);
  }
}

function follow(goal: f64, felt: State<f64>, share: f64, out: Port): void {
  const from = felt.value < 0 ? goal : felt.value;
  felt.value = abs(goal - from) < ARRIVED ? goal : from + (goal - from) * share;
  out.ramp(f32(from), f32(felt.value));
}
