import { About, GateIn, Input, Module, Port, State } from "../core";
import { bitAt } from "../dsp/bits";
import { BLOCK_SIZE } from "../dsp/rate";

export class SampleAndHold extends Module {
  private readonly input: Input = this.cvIn("in", "Signal to sample", { min: -1, open: true });
  private readonly trigger: GateIn = this.gateIn("trigger", "Takes a sample as it rises");
  private readonly out: Port = this.cvOut("out", "The last sample taken", { min: -1, carries: "in" });

  private readonly held: State<f32> = this.state<f32>("held", { min: -1e5, max: 1e5 });

  about(): About {
    return { family: "utilities", summary: "Turns a moving voltage into steps." };
  }

  process(): void {
    const rises = this.trigger.rises();
    if (!rises) {
      this.out.fill(this.held.value);
      return;
    }
    for (let i = 0; i < BLOCK_SIZE; i++) {
      if (bitAt(rises, i)) this.held.value = this.input[i];
      this.out[i] = this.held.value;
    }
  }
}
