import { About, Input, Module } from "../core";
import { mixBus } from "../core/buses";

export class Output extends Module {
  private readonly left: Input = this.audioIn("in_l", "Left channel");
  private readonly right: Input = this.audioIn("in_r", "Right channel; follows the left while unpatched", "in_l");
  private readonly level: Input = this.param("level", "Volume", { initial: 1, taper: "square" });

  about(): About {
    return { family: "io", summary: "Sends sound to the audio output. Several add up." };
  }

  process(): void {
    mixBus(0).addProduct(this.left, this.level);
    mixBus(1).addProduct(this.right, this.level);
  }
}
