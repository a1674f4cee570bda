import { Block } from "../../dsp/block";
import { Random } from "../../dsp/random";
import { Tape } from "../../dsp/tape";

/** What the modes are told each block. The knobs run from 0 to 1. */
export class Controls {
  position: f32 = 0;
  size: f32 = 0;
  density: f32 = 0;
  texture: f32 = 0;
  spread: f32 = 0;
  /** The transposition, as a ratio of frequencies: exactly 1 when there is none. */
  ratio: f32 = 1;
  /** The samples of this block at which the trigger rose. */
  triggers: u32 = 0;
  /** Whether it was high at all in this block. */
  triggerHigh: bool = false;
  /** Samples since the last trigger, and between the last two; the tape's length if more, or if there were none. */
  sinceTrigger: f32 = 0;
  period: f32 = 0;
}

/** One mode: a way of playing the tape. */
export abstract class Player {
  /** Its share of the output, which moves when the mode changes. */
  level: f32 = 0;

  constructor(
    protected readonly tape: Tape,
    protected readonly controls: Controls,
    protected readonly random: Random,
  ) {}

  /** Called on the audio thread each time the mode is entered, so it must be quick. */
  abstract reset(): void;

  /** Writes into two silent blocks. */
  abstract render(left: Block, right: Block): void;
}
