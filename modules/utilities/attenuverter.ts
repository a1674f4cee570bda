import { About, Input, Module, Port } from "../core";

export class Attenuverter extends Module {
  private readonly input: Input = this.cvIn("in", "Signal to scale", { min: -1, open: true });
  private readonly gain: Input = this.param("gain", "What to multiply it by; a preset may go beyond ±1", {
    min: -1,
    initial: 1,
    open: true,
  });
  private readonly offset: Input = this.param("offset", "What to add after that", { min: -1, open: true });
  private readonly out: Port = this.cvOut("out", "in × gain + offset", { min: -1, open: true, carries: "in" });

  about(): About {
    return { family: "utilities", summary: "Scales, inverts and shifts a signal." };
  }

  process(): void {
    this.out.copy(this.offset);
    this.out.addProduct(this.input, this.gain);
  }
}
