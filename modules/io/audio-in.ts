import { About, Module, Port } from "../core";
import { captureBus } from "../core/buses";

export class AudioIn extends Module {
  private readonly left: Port = this.audioOut("out_l", "Left channel");
  private readonly right: Port = this.audioOut("out_r", "Right channel");

  about(): About {
    return { family: "io", summary: "The audio input. Silent if the sound device has none." };
  }

  process(): void {
    this.left.copy(captureBus(0));
    this.right.copy(captureBus(1));
  }
}
