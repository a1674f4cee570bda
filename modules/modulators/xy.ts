import { About, Input, Module, Port } from "../core";

export class XY extends Module {
  private readonly x: Input = this.param("x", "From left to right", { initial: 0.5 });
  private readonly y: Input = this.param("y", "From bottom to top", { initial: 0.5 });
  private readonly xOut: Port = this.cvOut("x", "Where the pad stands, from left to right");
  private readonly yOut: Port = this.cvOut("y", "Where the pad stands, from bottom to top");

  about(): About {
    return { family: "modulators", summary: "A pad that moves two sets of routings with one finger." };
  }

  process(): void {
    this.xOut.copy(this.x);
    this.yOut.copy(this.y);
  }
}
