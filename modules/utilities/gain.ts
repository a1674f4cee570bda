import { About, Input, Module, Port } from "../core";

export class Gain extends Module {
  private readonly input: Input = this.audioIn("in", "Signal to scale");
  private readonly gain: Input = this.cvIn("gain", "What to multiply it by", { max: 16, initial: 1, taper: "square" });
  private readonly out: Port = this.audioOut("out", "The scaled signal");

  about(): About {
    return { family: "utilities", summary: "Makes a signal softer, or up to 24 dB louder." };
  }

  process(): void {
    this.out.multiply(this.input, this.gain);
  }
}
