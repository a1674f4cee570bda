import { About, Input, Module, Port, State } from "../core";
import { ALL_SAMPLES, bitAt, bitsFrom, firstBit } from "../dsp/bits";
import { Block } from "../dsp/block";
import { BLOCK_SIZE } from "../dsp/rate";

export class Comparator extends Module {
  // Audio, since that takes CV as well, and neither with a warning.
  private readonly input: Input = this.audioIn("in", "Audio or CV to watch");
  private readonly threshold: Input = this.cvIn("threshold", "What to compare it with", { min: -1, open: true });
  private readonly hysteresis: Input = this.param("hysteresis", "Width of the band in which the gate holds", {
    initial: 0.02,
    taper: "square",
  });
  private readonly out: Port = this.gateOut("out", "High while the input is above the threshold");
  private readonly inverted: Port = this.gateOut("inverted", "High while it is not");

  private readonly above: State<bool> = this.state<bool>("above");
  private readonly shortfall: Block = new Block();

  about(): About {
    return { family: "utilities", summary: "Turns any signal into a gate." };
  }

  process(): void {
    const shortfall = this.shortfall;
    shortfall.copy(this.threshold);
    shortfall.add(this.input, -1);
    const margin = this.hysteresis.value / 2;
    let highs: u32 = this.above.value ? ALL_SAMPLES : 0;
    const ups = ~shortfall.reaches(-margin);
    const downs = shortfall.reaches(margin);
    // The samples at which the gate disagrees with a clear reading; the first of them flips all that follow.
    for (let wrong = (ups & ~highs) | (downs & highs); wrong; wrong = (ups & ~highs) | (downs & highs)) {
      highs ^= bitsFrom(firstBit(wrong));
    }
    this.above.value = bitAt(highs, BLOCK_SIZE - 1);
    this.out.setBits(highs);
    if (this.inverted.patched) this.inverted.setBits(~highs);
  }
}
