import { Block } from "../dsp/block";
import { BLOCK_SIZE } from "../dsp/rate";
import { Modulation, Routing, Travel } from "./matrix";
import { Input } from "./ports";
import { SpectrumIn } from "./spectrum";
import { SpectrumFeed } from "./spectrum-feed";
import { Combine, Conversion, Echo, Wire } from "./wire";

/** In the order of `RESPONSES` in src/engine/plan-writer.ts. */
export enum Response {
  Continuous,
  /** Continuous, and not held within its range. */
  Open,
  Stepped,
  Gate,
}

/** Beyond any signal in any unit, and small enough that no module overflows on it. */
const OPEN_LIMIT: f32 = 100_000;
/** How far past the midpoint a stepped input must be pushed before it moves. */
const STEP_HYSTERESIS: f32 = 0.1;

/** The cables and routings into one input. It lives on from plan to plan for as long as they stay the same. */
export class Drive {
  readonly echoes: Echo[] = [];
  readonly wires: Wire[] = [];
  readonly routings: Routing[] = [];
  readonly modulation: Modulation = new Modulation();

  get empty(): bool {
    return this.wires.length === 0 && this.routings.length === 0;
  }
}

const SCRATCH = memory.data(BLOCK_SIZE * 4, 16);

/** Fills one input, every block, from what drives it. */
export class Feed {
  /** What drove the input before the edit that made this plan, if that changed. */
  before: Drive | null = null;
  readonly low: f32;
  readonly high: f32;
  /** Set when the drive is one plain cable, as most are, which then takes a single pass. */
  plain: Wire | null = null;
  /** Set for a spectrum input, and then does all the work. */
  private spectral: SpectrumFeed | null = null;

  constructor(
    readonly input: Input,
    readonly drive: Drive,
    private readonly travel: Travel,
    private readonly response: Response,
  ) {
    this.low = response === Response.Open ? -OPEN_LIMIT : travel.min;
    this.high = response === Response.Open ? OPEN_LIMIT : travel.max;
    if (input instanceof SpectrumIn) this.spectral = new SpectrumFeed(input as SpectrumIn, drive.wires);
    else if (drive.wires.length === 1 && drive.routings.length === 0 && response !== Response.Stepped) {
      const wire = drive.wires[0];
      if (wire.combine === Combine.Set && wire.conversion === Conversion.None) this.plain = wire;
    }
  }

  run(): void {
    const plain = this.plain;
    if (plain) this.input.carry(plain.source, plain.weight, this.low, this.high);
    else this.runFully();
  }

  /** Runs while an edit fades in; `progress` goes from 0 to 1 over the whole fade. Gates and steps just switch. */
  runFading(progress: Block): void {
    this.run();
    this.input.unhold();
    const before = this.before;
    if (!before || this.response >= Response.Stepped) return;
    const spectral = this.spectral;
    if (spectral) {
      spectral.fadeFrom(before.wires, progress.value);
      return;
    }
    const old = changetype<Block>(SCRATCH);
    this.compute(before, old);
    this.input.blend(old, this.input, progress);
  }

  private runFully(): void {
    const spectral = this.spectral;
    if (spectral) {
      spectral.run();
      return;
    }
    const input = this.input;
    const step = input.value;
    this.compute(this.drive, input);
    if (this.response !== Response.Stepped) return;
    input.fill(abs(input.value - step) > 0.5 + STEP_HYSTERESIS ? nearest(input.value) : step);
  }

  private compute(drive: Drive, signal: Block): void {
    const wires = drive.wires;
    if (wires.length === 0 || wires[0].combine !== Combine.Set) signal.ramp(this.input.restBefore, this.input.rest);
    const span = this.travel.max - this.travel.min;
    for (let i = 0; i < wires.length; i++) wires[i].apply(signal, span);
    if (drive.routings.length > 0) {
      drive.modulation.apply(signal, drive.routings, this.travel, this.response < Response.Stepped);
    }
    signal.scaleWithin(signal, 1, this.low, this.high);
  }
}
