import { Block } from "../../dsp/block";
import { clamp } from "../../dsp/math";
import { BLOCK_SIZE, blocksIn } from "../../dsp/rate";
import { SEARCH_BLOCKS, SpliceFinder } from "../../dsp/splice-finder";
import { Tape } from "../../dsp/tape";

/** Two for a crossfade, and more for a freeze or thaw that interrupts it. */
const HEADS: i32 = 4;
const REJOIN_SECONDS: f32 = 0.01;
const SEARCH_FRAMES: f32 = f32(SEARCH_BLOCKS * BLOCK_SIZE);

export class Head {
  position: f64 = 0;
  step: f32 = 1;
  level: f32 = 0;
  /** The change of level in a block. */
  slope: f32 = 0;
}

/** Plays a tape without a break, by crossfading from one head to the next whenever it has to jump. */
export class Splicer {
  /** The head that is fading in, or playing alone. */
  lead: Head;
  private readonly heads: StaticArray<Head> = new StaticArray<Head>(HEADS);
  private readonly finder: SpliceFinder;
  private readonly envelope: Block = new Block();
  private blocksLeft: i32 = 0;
  private lastHop: i32 = 0;
  /** What the search under way was begun for; no blocks if there is none. */
  private plannedHop: i32 = 0;
  private plannedStep: f32 = 1;

  constructor(private readonly tape: Tape) {
    this.finder = new SpliceFinder(tape);
    this.lead = new Head();
    for (let n = 0; n < HEADS; n++) this.heads[n] = n ? new Head() : this.lead;
  }

  reset(): void {
    for (let n = 0; n < HEADS; n++) {
      this.heads[n].level = 0;
      this.heads[n].slope = 0;
    }
    this.lead = this.heads[0];
    this.lead.position = this.tape.now;
    this.lead.step = 1;
    this.rejoin();
  }

  /** Makes the next `follow` splice at once. */
  rejoin(): void {
    this.finder.reset();
    this.blocksLeft = 0;
    this.plannedHop = 0;
    this.lastHop = blocksIn(REJOIN_SECONDS);
  }

  /** How much nearer to the tape's end than it was asked to `follow` may start a head that it aligns. */
  stray(step: f32): f32 {
    return this.finder.range + SEARCH_FRAMES + (step + 1) * f32(BLOCK_SIZE);
  }

  /**
   * Call it once a block. Every `hop` blocks it starts a head at `wanted`, or if `aligned` near there and in phase.
   * A head keeps its step, and plays for two hops at the most.
   */
  follow(wanted: f64, step: f32, hop: i32, aligned: bool): void {
    if (this.blocksLeft === 0) {
      const planned = this.plannedHop > 0;
      const blocks = planned ? this.plannedHop : hop;
      const position = planned ? this.lead.position + this.finder.jump : wanted;
      this.jump(position, planned ? this.plannedStep : step, min(blocks, this.lastHop));
      this.blocksLeft = blocks;
      this.lastHop = blocks;
      this.plannedHop = 0;
    }
    if (this.blocksLeft-- === SEARCH_BLOCKS && aligned) {
      const gained: f32 = SEARCH_FRAMES * (this.lead.step - f32(!this.tape.frozen));
      this.finder.begin(this.lead.position, wanted - f64(gained));
      this.plannedHop = hop;
      this.plannedStep = step;
    }
    this.finder.advance();
  }

  /** Fades to a head at `position`, and all others out, so that their levels always add up to 1. */
  jump(position: f64, step: f32, longest: i32): void {
    const heads = this.heads;
    const blocks = this.blocksInHand(longest);
    let lead = this.lead;
    if (position !== lead.position || step !== lead.step) {
      for (let n = 0; n < HEADS; n++) if (heads[n].level <= lead.level) lead = heads[n];
      lead.position = position;
      lead.step = step;
      this.lead = lead;
    }
    for (let n = 0; n < HEADS; n++) heads[n].slope = (f32(heads[n] === lead) - heads[n].level) / f32(blocks);
  }

  /** `drift` is added to the step of every head. */
  render(left: Block, right: Block, drift: f32): void {
    for (let n = 0; n < HEADS; n++) {
      const head = this.heads[n];
      // Rounding must not leave a fade just short of its end.
      const level = clamp(head.level + head.slope * 1.001, 0, 1);
      if (level === 0 && head.level === 0) continue;
      this.envelope.ramp(head.level, level);
      this.tape.play(left, right, head.position, head.step + drift, this.envelope, 1, 1);
      head.position += f64(head.step + drift) * f64(BLOCK_SIZE);
      head.level = level;
    }
  }

  /** How many of these blocks can pass before a head that is heard catches up with the recording. */
  private blocksInHand(most: i32): i32 {
    let blocks = f64(most);
    for (let n = 0; n < HEADS; n++) {
      const head = this.heads[n];
      if (head.level === 0 || head.step <= 1) continue;
      blocks = min(blocks, (this.tape.now - head.position) / f64((head.step - 1) * f32(BLOCK_SIZE)));
    }
    return max(1, i32(blocks));
  }
}

/** The whole blocks in a hop of so many frames, and enough for a search. */
export function hopBlocks(frames: f32): i32 {
  return max(SEARCH_BLOCKS, i32(frames / f32(BLOCK_SIZE) + 0.5));
}
