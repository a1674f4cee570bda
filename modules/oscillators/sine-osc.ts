import { About, Input, Module, Port, State } from "../core";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";

export class SineOsc extends Module {
  private readonly frequency: Input = this.cvIn("frequency", "Pitch; a cable from a note output is converted", {
    max: 20000,
    initial: 440,
    unit: "Hz",
    taper: "square",
  });
  private readonly out: Port = this.audioOut("out", "A sine wave at ±1");

  /** In cycles. Double precision keeps even the slowest in tune. */
  private readonly phase: State<f64> = this.state<f64>("phase");

  about(): About {
    return { family: "oscillators", summary: "A pure tone." };
  }

  process(): void {
    const out = this.out;
    const frequency = this.frequency;
    const cyclesPerHz = 1 / f64(sampleRate);
    let phase = this.phase.value;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      out[i] = f32(phase - floor(phase));
      phase += frequency[i] * cyclesPerHz;
    }
    this.phase.value = phase - floor(phase);
    out.sine(out);
  }
}
