import { Block } from "../../dsp/block";
import { exp2, greater, lerp, lesser } from "../../dsp/math";
import { BLOCK_SIZE, sampleRate } from "../../dsp/rate";
import { Player } from "./player";
import { hopBlocks, Splicer } from "./splicer";

const SHORTEST_WINDOW_SECONDS: f32 = 0.004;
const WINDOW_OCTAVES: f32 = 5;

/** The stretch mode: half-overlapping windows, each in phase with the last, so that time and pitch come apart. */
export class Stretch extends Player {
  private readonly splicer: Splicer = new Splicer(this.tape);

  reset(): void {
    this.splicer.reset();
  }

  render(left: Block, right: Block): void {
    const controls = this.controls;
    const ratio = controls.ratio;
    const length = this.tape.length;
    const asked = SHORTEST_WINDOW_SECONDS * sampleRate * exp2(WINDOW_OCTAVES * controls.size);
    const hop = hopBlocks(lesser(asked, length / (2 * (1 + ratio))) / 2);
    const window = f32(hop * 2 * BLOCK_SIZE);

    // A trigger throws the position to the oldest sound, from which it returns in one period of the clock.
    const position = lerp(1, controls.position, lesser(1, controls.sinceTrigger / controls.period));
    const nearest = window * ratio + greater(window, this.splicer.stray(ratio));
    const delay = lerp(nearest, greater(nearest, length - 2 * window), position);
    this.splicer.follow(this.tape.now - f64(floor(delay)), ratio, hop, true);
    this.splicer.render(left, right, 0);
  }
}
