import { About, Input, Module } from "../core";

const MACROS: i32 = 8;

export class Macros extends Module {
  private readonly knobs: Input[] = this.declareMacros();

  about(): About {
    return { family: "modulators", summary: "Eight knobs, each of which turns as many others as it is routed to." };
  }

  process(): void {
    for (let i = 0; i < MACROS; i++) if (this.outputs[i].patched) this.outputs[i].copy(this.knobs[i]);
  }

  private declareMacros(): Input[] {
    for (let i = 0; i < MACROS; i++) {
      const number = String.fromCharCode(0x31 + i);
      this.param(`macro_${number}`, `Macro ${number}`);
      this.cvOut(`macro_${number}`, `Where macro ${number} stands`);
    }
    return this.inputs;
  }
}
