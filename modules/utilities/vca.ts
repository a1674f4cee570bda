import { About, Input, Module, Port } from "../core";

export class VCA extends Module {
  private readonly input: Input = this.audioIn("in", "Signal to shape");
  private readonly cv: Input = this.cvIn("cv", "Amplitude, from silent to unchanged", { initial: 1 });
  private readonly out: Port = this.audioOut("out", "The signal times the amplitude");

  about(): About {
    return { family: "utilities", summary: "Sets a signal's loudness from a control voltage." };
  }

  process(): void {
    this.out.multiply(this.input, this.cv);
  }
}
