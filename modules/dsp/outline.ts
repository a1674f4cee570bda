import { Block } from "./block";
import { clamp, greater, lerp, lesser } from "./math";
import { BLOCK_SIZE } from "./rate";
import { Sketch } from "./sketch";

/** One cycle of a wave made of straight segments. */
export class Outline {
  private readonly numbers: StaticArray<f32>;

  constructor(readonly segments: i32) {
    this.numbers = new StaticArray<f32>(3 * segments);
  }

  /** A segment runs between two values, from where the one before ends to the phase `end`. The last ends at 1. */
  @inline set(segment: i32, end: f32, from: f32, to: f32): void {
    const numbers = this.numbers;
    numbers[3 * segment] = end;
    numbers[3 * segment + 1] = from;
    numbers[3 * segment + 2] = to;
  }

  @inline end(segment: i32): f32 {
    return this.numbers[3 * segment];
  }

  @inline from(segment: i32): f32 {
    return this.numbers[3 * segment + 1];
  }

  @inline to(segment: i32): f32 {
    return this.numbers[3 * segment + 2];
  }
}

export const TRIANGLE: f32 = 0;
export const SAW: f32 = 0.5;
export const PULSE: f32 = 1;

/** Keeps both parts of a cycle at least two samples long, so that a thin pulse never vanishes. */
export function audibleWidth(width: f32, frequency: f32): f32 {
  const least = lesser(2 * frequency, 0.5);
  return clamp(width, least, 1 - least);
}

/** The waves of an analogue oscillator. */
export class ClassicOutline extends Outline {
  constructor() {
    super(2);
  }

  /** `shape` blends from `TRIANGLE` through `SAW` to `PULSE`. At `width` the triangle peaks and the pulse rises. */
  shape(shape: f32, width: f32): void {
    const triangle = greater(1 - 2 * shape, 0);
    const pulse = greater(2 * shape - 1, 0);
    const middle = lerp(2 * width - 1, 1, triangle);
    this.set(0, width, -1, lerp(middle, -1, pulse));
    this.set(1, 1, lerp(middle, 1, pulse), 1 - 2 * triangle);
  }
}

/** In samples. A slope any shorter is finished by a jump, which keeps the sums precise. */
const SHORTEST_SLOPE: f32 = 0.25;

/**
 * Draws an outline into a sketch. It always heads from where it is for the end of its segment, so the outline may
 * change in any way between blocks without a click.
 */
export class OutlineOscillator {
  private phase: f32 = 0;
  private masterPhase: f32 = 0;
  private segment: i32 = 0;
  private value: f32 = 0;

  reset(masterPhase: f32 = 0): void {
    this.phase = 0;
    this.masterPhase = masterPhase;
    this.segment = 0;
    this.value = 0;
  }

  /** The phases of the block just drawn, plus `shift`, for a smooth wave to keep in step with. They do not wrap. */
  phases(out: Block, frequency: f32, shift: f32): void {
    // A sketch's last sample lies two before the end of its block.
    const last = this.phase + shift - 2 * frequency;
    out.ramp(last - f32(BLOCK_SIZE) * frequency, last);
  }

  /** Frequencies are in cycles a sample. With a `masterFrequency`, the wave is hard-synced to it. */
  draw(sketch: Sketch, outline: Outline, gain: f32, frequency: f32, masterFrequency: f32 = 0): void {
    if (gain === 0 && masterFrequency === 0) {
      this.skip(outline, frequency);
      return;
    }
    const period: f32 = 1 / frequency;
    const masterPeriod: f32 = masterFrequency > 0 ? 1 / masterFrequency : 1e9;
    let segment = this.segment;
    let value = this.value;
    // Times count samples from the start of the block.
    let time: f32 = 0;
    let cycleStart = -this.phase * period;
    let syncTime = greater(1 - this.masterPhase, 0) * masterPeriod;
    let endTime = greater(cycleStart + outline.end(segment) * period, 0);
    let slope = (outline.to(segment) - value) / greater(endTime, SHORTEST_SLOPE);
    sketch.line(gain * value, gain * slope);

    for (let next = lesser(endTime, syncTime); next < f32(BLOCK_SIZE); next = lesser(endTime, syncTime)) {
      const reached = value + slope * (next - time);
      const oldSlope = slope;
      time = next;
      const synced = syncTime <= endTime;
      if (synced) syncTime += masterPeriod;
      if (synced || ++segment === outline.segments) {
        segment = 0;
        cycleStart = time;
      }
      endTime = greater(cycleStart + outline.end(segment) * period, time);
      value = outline.from(segment);
      slope = (outline.to(segment) - value) / greater(endTime - time, SHORTEST_SLOPE);
      sketch.corner(time, gain * (value - reached), gain * (slope - oldSlope));
    }

    this.segment = segment;
    this.value = value + slope * (f32(BLOCK_SIZE) - time);
    this.phase = (f32(BLOCK_SIZE) - cycleStart) * frequency;
    if (masterFrequency > 0) this.masterPhase = 1 - (syncTime - f32(BLOCK_SIZE)) * masterFrequency;
  }

  /** Keeps time through a silent block. */
  private skip(outline: Outline, frequency: f32): void {
    const ahead = this.phase + f32(BLOCK_SIZE) * frequency;
    const phase = ahead - floor(ahead);
    let segment = 0;
    let start: f32 = 0;
    while (outline.end(segment) <= phase) start = outline.end(segment++);
    this.phase = phase;
    this.segment = segment;
    this.value = lerp(outline.from(segment), outline.to(segment), (phase - start) / (outline.end(segment) - start));
  }
}
