import { Block } from "../dsp/block";
import { hzToNote } from "../dsp/math";
import { BLOCK_SIZE } from "../dsp/rate";
import { Port } from "./ports";

/** In the order of `COMBINES` in src/engine/wiring.ts. */
export enum Combine {
  /** source × weight, in place of what was there. */
  Set,
  Add,
  Or,
  Multiply,
  Replace,
  Modulate,
}

export enum Conversion {
  None,
  NoteToHz,
  HzToNote,
}

/** log2 of the frequency of note 0. */
const NOTE_ZERO_OCTAVES: f32 = 3.0313597;

const SCRATCH = memory.data(BLOCK_SIZE * 4, 16);

/** A cable with every name resolved. */
export class Wire {
  constructor(
    readonly source: Port,
    readonly weight: f32,
    readonly combine: Combine,
    readonly conversion: Conversion,
  ) {}

  /** Combines the source with what `signal` holds so far. `span` is the input's max - min. */
  apply(signal: Block, span: f32): void {
    const source: Block = this.conversion === Conversion.None ? this.source : this.converted();
    const weight = this.weight;
    switch (this.combine) {
      case Combine.Set:
        signal.scale(source, weight);
        break;
      case Combine.Add:
        signal.add(source, weight);
        break;
      case Combine.Or:
        signal.raiseTo(source, weight);
        break;
      case Combine.Multiply:
        signal.multiply(signal, source);
        signal.scale(signal, weight);
        break;
      case Combine.Replace:
        signal.scale(signal, 1 - weight);
        signal.add(source, weight);
        break;
      case Combine.Modulate:
        signal.scale(signal, 1, -0.5 * weight * span);
        signal.add(source, weight * span);
        break;
    }
  }

  private converted(): Block {
    const result = changetype<Block>(SCRATCH);
    if (this.conversion === Conversion.NoteToHz) result.exp2(this.source, 1.0 / 12, NOTE_ZERO_OCTAVES);
    else if (this.source.steady) result.fill(hzToNote(this.source.value));
    else for (let i = 0; i < BLOCK_SIZE; i++) result[i] = hzToNote(this.source[i]);
    return result;
  }
}

/** The source of a feedback cable: a copy of an output, taken before the block overwrites it. */
export class Echo extends Port {
  /** `rail` stops a loop with gain from growing for ever, as a supply rail would. */
  constructor(
    private readonly source: Block,
    private readonly rail: f32,
  ) {
    super();
  }

  capture(): void {
    if (this.source.finite) this.scaleWithin(this.source, 1, -this.rail, this.rail);
    else this.fill(0);
    this.flush();
  }
}
