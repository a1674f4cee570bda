import { About, GateIn, Input, Module, Port, State } from "../core";
import { bitsFrom, dropFirstBit, firstBit } from "../dsp/bits";
import { scramble } from "../dsp/random";

/** Patterns along the `seed` knob. */
const SEEDS: f32 = 10000;

export class ProbabilityGate extends Module {
  private readonly input: GateIn = this.gateIn("in", "Gates or triggers");
  private readonly probability: Input = this.param("probability", "The chance that one passes", { initial: 0.5 });
  private readonly pattern: Input = this.param("seed", "Picks another pattern of rests");
  private readonly out: Port = this.gateOut("out", "Those that pass, whole");
  private readonly dropped: Port = this.gateOut("dropped", "Those that do not");

  private readonly passing: State<bool> = this.state<bool>("passing");

  about(): About {
    return { family: "sequencers", summary: "Lets some gates through, and makes rests of the others." };
  }

  process(): void {
    let open: u32 = this.passing.value ? bitsFrom(0) : 0;
    for (let left = this.input.rises(); left; left = dropFirstBit(left)) {
      const at = firstBit(left);
      const draw = scramble(this.random.bits() + u32(nearest(this.pattern[at] * SEEDS)));
      this.passing.value = f32(draw >>> 8) < this.probability[at] * f32(1 << 24);
      open = this.passing.value ? open | bitsFrom(at) : open & ~bitsFrom(at);
    }
    const highs = this.input.highs;
    this.out.setBits(highs & open);
    if (this.dropped.patched) this.dropped.setBits(highs & ~open);
  }
}
