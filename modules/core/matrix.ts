import { Block } from "../dsp/block";
import { clamp, exp2, greater, lerp } from "../dsp/math";
import { BLOCK_SIZE } from "../dsp/rate";

/** In the order of `TAPERS` in src/rack/module-spec.ts. */
export enum Taper {
  Linear,
  Log,
  Square,
}

/** An input's range, and where along a knob's travel its values lie. */
export class Travel {
  private readonly octaves: f32;

  constructor(
    readonly min: f32,
    readonly max: f32,
    readonly taper: Taper,
  ) {
    this.octaves = taper === Taper.Log ? Mathf.log2(max / min) : 0;
  }

  positionOf(value: f32): f32 {
    if (this.taper === Taper.Log) return Mathf.log2(greater(value, this.min) / this.min) / this.octaves;
    const share = (value - this.min) / (this.max - this.min);
    return this.taper === Taper.Square ? sqrt(greater(share, 0)) : share;
  }

  valueAt(position: f32): f32 {
    if (this.taper === Taper.Log) return this.min * exp2(position * this.octaves);
    return lerp(this.min, this.max, this.taper === Taper.Square ? position * position : position);
  }
}

/** At a curve of ±1 the response starts or ends 2^3 times as steep as a straight line. */
const CURVE_OCTAVES: f32 = 3;

/** One source's pull on one input. */
export class Routing {
  private readonly steepness: f32;

  /** The source is read as source × gain + offset, which brings it within ±1, or 0 to 1. */
  constructor(
    private readonly source: Block,
    private readonly gain: f32,
    private readonly offset: f32,
    readonly depth: f32,
    curve: f32,
    readonly scales: bool,
    readonly bounded: bool,
  ) {
    this.steepness = exp2(curve * CURVE_OCTAVES);
  }

  /** The source through the curve, which keeps 0 and ±1 where they are. */
  read(): f32 {
    const x = clamp(this.source.value * this.gain + this.offset, -1, 1);
    return x / (this.steepness + (1 - this.steepness) * abs(x));
  }
}

const SCRATCH = memory.data(BLOCK_SIZE * 4, 16);

/** What a group of routings did to their input in the last block, kept so that the next can ramp from it. */
export class Modulation {
  private shift: f32 = NaN;

  /** Moves `signal` by the routings: those that add are summed, then those that scale multiply the result. */
  apply(signal: Block, routings: Routing[], travel: Travel, ramped: bool): void {
    const base = signal.value;
    const start = clamp(travel.positionOf(base), 0, 1);
    let position = start;
    let factor: f32 = 1;
    for (let i = 0; i < routings.length; i++) {
      const routing = routings[i];
      const depth = routing.depth;
      const source = routing.read();
      if (routing.scales) factor *= greater(0, depth > 0 ? 1 + depth * (source - 1) : 1 + depth * source);
      else {
        const push = source * depth;
        position += !routing.bounded ? push : push * (push < 0 ? start : 1 - start);
      }
    }
    const end = clamp(position * factor, 0, 1);

    // The shift is a ratio on a logarithmic taper and a difference otherwise, so detail within the block survives.
    const ratio = travel.taper === Taper.Log;
    const to = travel.valueAt(end);
    const from = travel.valueAt(start);
    const shift = ratio ? to / from : to - from;
    const shifts = changetype<Block>(SCRATCH);
    shifts.ramp(ramped && !isNaN(this.shift) ? this.shift : shift, shift);
    this.shift = shift;
    if (ratio) signal.multiply(signal, shifts);
    else signal.add(shifts);
  }
}
