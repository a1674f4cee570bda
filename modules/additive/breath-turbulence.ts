import { About, Input, Module, Port } from "../core";
import { Glide } from "../dsp/glide";

enum Curve {
  Linear,
  Sqrt,
  Log,
}

/** 1 / log2(10), for a curve that spans one decade. */
const PER_DECADE: f32 = 0.30103;

export class BreathTurbulence extends Module {
  private readonly voice: Input = this.audioIn("voice_in", "The pitched sound");
  private readonly noise: Input = this.audioIn("noise_in", "The breath, from a NoiseColorFilter");
  private readonly blend: Input = this.cvIn("blend", "0 is all voice, and 1 all noise", { initial: 0.1 });
  private readonly out: Port = this.audioOut("signal_out", "The two together");

  private readonly curve: i32 = this.choiceSetting(
    "blend_curve",
    "How blend becomes the share of noise",
    ["linear", "sqrt", "log"],
    Curve.Sqrt,
  );

  private readonly share: Glide = new Glide();
  private fresh: bool = true;

  about(): About {
    return { family: "additive", summary: "Blends a voice with noise, which gives it lungs." };
  }

  protected reset(): void {
    this.fresh = true;
  }

  process(): void {
    let share = this.blend.value;
    if (this.curve === Curve.Sqrt) share = sqrt(share);
    else if (this.curve === Curve.Log) share = PER_DECADE * Mathf.log2(1 + 9 * share);
    this.share.to(share, this.fresh);
    this.fresh = false;
    this.out.blend(this.voice, this.noise, this.share);
  }
}
