import { Block } from "../../dsp/block";
import { exp, greater, lerp, lesser, PI, sine } from "../../dsp/math";
import { BLOCK_SIZE } from "../../dsp/rate";
import { Table } from "../../dsp/table";

/** The first five are the shapers, in the order of the knob. */
export enum Curve {
  Plateau,
  Ledge,
  Straight,
  Hump,
  Overshoot,
  SineFolder,
  StageFolder,
}

export const SHAPERS: i32 = 5;
const CURVES: i32 = 7;
const POINTS: i32 = 1024;
/** Leaves a little room beyond ±1. */
const POINTS_PER_UNIT: f32 = 500;

/** Where the five stages of a Buchla 259 turn the wave back, in volts (Esqueda, Pöntynen, Välimäki and Parker, 2017). */
const STAGE_VOLTS: StaticArray<f32> = [0.6, 1.8, 2.994, 4.08, 5.46];
/** What each stage adds to the slope, which starts at 5. */
const STAGE_GAINS: StaticArray<f32> = [-10, 10.13, -10.47, 9.72, -6.06];
const FULL_SCALE_VOLTS: f32 = 10;

function stageFolder(x: f32): f32 {
  const input = FULL_SCALE_VOLTS * x;
  let volts: f32 = 5 * input;
  for (let stage = 0; stage < STAGE_VOLTS.length; stage++) {
    volts += STAGE_GAINS[stage] * greater(input - STAGE_VOLTS[stage], 0);
  }
  return volts;
}

/** The positive half of a curve, at any scale. */
function curveAt(curve: Curve, x: f32): f32 {
  const centred: f32 = 2 * x - 1;
  switch (curve) {
    case Curve.Plateau:
      return 1 + centred * (0.08 + 0.92 * Mathf.pow(abs(centred), 8));
    case Curve.Ledge:
      return Mathf.acos(-centred) / PI;
    case Curve.Hump:
      return sine(0.5 * Mathf.pow(x, 1.71));
    case Curve.Overshoot:
      return sine(0.75 * x);
    case Curve.SineFolder:
      return lerp(Mathf.atan(3 * x), sine(4 * x), exp(-8 * x * x));
    case Curve.StageFolder:
      return stageFolder(x);
    default:
      return x;
  }
}

function tabulate(curve: Curve): Table {
  const half = new StaticArray<f32>(POINTS / 2 + 1);
  let peak: f32 = 0;
  for (let i = 0; i < half.length; i++) {
    half[i] = curveAt(curve, lesser(f32(i) / POINTS_PER_UNIT, 1));
    peak = greater(peak, abs(half[i]));
  }
  const table = new Table(POINTS);
  const points = new Block();
  for (let start = 0; start < POINTS; start += BLOCK_SIZE) {
    for (let i = 0, at = start - POINTS / 2; i < BLOCK_SIZE; i++, at++) points[i] = at < 0 ? -half[-at] : half[at];
    points.scale(points, 1 / peak);
    table.write(start, points);
  }
  return table;
}

/** Odd curves from ±1 to ±1. */
export class ShaperCurves {
  private readonly tables: Table[] = [];

  constructor() {
    for (let curve = 0; curve < CURVES; curve++) this.tables.push(tabulate(curve));
  }

  /** `out` may be `input`. */
  apply(curve: Curve, out: Block, input: Block): void {
    this.tables[curve].read(out, input, POINTS_PER_UNIT, f32(POINTS / 2));
  }
}

let shared: ShaperCurves | null = null;

export function shaperCurves(): ShaperCurves {
  if (!shared) shared = new ShaperCurves();
  return shared as ShaperCurves;
}
