import { About, Input, Module, Port } from "../core";

export class Mixer extends Module {
  private readonly in1: Input = this.audioIn("in_1", "First signal");
  private readonly in2: Input = this.audioIn("in_2", "Second signal");
  private readonly in3: Input = this.audioIn("in_3", "Third signal");
  private readonly in4: Input = this.audioIn("in_4", "Fourth signal");
  private readonly level1: Input = this.level("level_1", "Gain of the first signal");
  private readonly level2: Input = this.level("level_2", "Gain of the second signal");
  private readonly level3: Input = this.level("level_3", "Gain of the third signal");
  private readonly level4: Input = this.level("level_4", "Gain of the fourth signal");
  private readonly out: Port = this.audioOut("out", "The sum");

  about(): About {
    return { family: "utilities", summary: "Adds four signals, each at its own level." };
  }

  process(): void {
    this.out.multiply(this.in1, this.level1);
    this.out.addProduct(this.in2, this.level2);
    this.out.addProduct(this.in3, this.level3);
    this.out.addProduct(this.in4, this.level4);
  }

  private level(name: string, description: string): Input {
    return this.param(name, description, { initial: 1, taper: "square" });
  }
}
