import { About, Input, Module, Port, State } from "../core";
import { Block } from "../dsp/block";
import { decayPerSample, flush, greater, lesser } from "../dsp/math";
import { BLOCK_SIZE } from "../dsp/rate";

export class EnvelopeFollower extends Module {
  private readonly input: Input = this.audioIn("in", "Sound to follow");
  private readonly attack: Input = this.param("attack", "Time constant as the sound gets louder", {
    min: 0.0001,
    initial: 0.005,
    unit: "s",
    taper: "log",
  });
  private readonly release: Input = this.param("release", "Time constant as it gets softer", {
    min: 0.001,
    max: 10,
    initial: 0.15,
    unit: "s",
    taper: "log",
  });
  private readonly gain: Input = this.param("gain", "Sensitivity", { max: 16, initial: 1, taper: "square" });
  private readonly out: Port = this.cvOut("out", "The level of the sound's peaks");

  /** The peak is caught at once and let go slowly; the attack then smooths it. So neither time changes the reading. */
  private readonly peak: State<f32> = this.state<f32>("peak");
  private readonly level: State<f32> = this.state<f32>("level");
  private readonly scaled: Block = new Block();

  about(): About {
    return { family: "utilities", summary: "Turns a sound's loudness into a control voltage." };
  }

  process(): void {
    const scaled = this.scaled;
    const out = this.out;
    scaled.multiply(this.input, this.gain);
    scaled.scaleWithin(scaled, 1, -1, 1);
    const peakKept = decayPerSample(this.release.value);
    const lagKept = decayPerSample(this.attack.value);
    let peak = this.peak.value;
    let level = this.level.value;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      peak = greater(abs(scaled[i]), peak * peakKept);
      level = lesser(peak, peak + (level - peak) * lagKept);
      out[i] = level;
    }
    this.peak.value = flush(peak);
    this.level.value = flush(level);
  }
}
