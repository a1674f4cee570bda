// Everything outside the Pi, in memory that threads share: where the controls are, what is plugged in, what is lit.
import { type Board, MOST_JACKS, PIN_COUNT } from "../boards/board.js";
import { type EdgeQueue, newEdgeQueue, sharedBytes, sharedFloats, sharedInts } from "../buses/shared.js";
import { FRAME_BYTES } from "../chips/oled.js";

export const LFO_SHAPES = ["sine", "triangle", "saw", "square"] as const;
export type LfoShape = (typeof LFO_SHAPES)[number];

/** The fields of each of `World.sources`. An LFO is at the start of a cycle at `originMs`. */
export const SOURCE = { volts: 0, depthVolts: 1, hz: 2, shape: 3, originMs: 4 } as const;
/** The fields of each of `World.clocks`. A period of zero is no clock. */
export const CLOCK = { periodMs: 0, widthMs: 1, startMs: 2 } as const;
/** The fields of `World.flaws`. */
export const FLAW = { noiseSteps: 0, gainError: 1, offsetVolts: 2 } as const;
/** The fields of `World.glass`. */
export const GLASS = { on: 0, contrast: 1, version: 2 } as const;

export interface World {
  readonly pots: Float64Array;
  readonly sources: readonly Float64Array[];
  readonly clocks: readonly Float64Array[];
  readonly flaws: Float64Array;
  /** What happens at the input pins, each edge with its time, which may lie ahead. */
  readonly edges: EdgeQueue;
  /** By pin: the level of each output, and how often it has changed. */
  readonly pins: Int32Array;
  readonly pinChanges: Int32Array;
  readonly cvOut: Float64Array;
  /** By chip: how often it has been pulled out or put back, so that it is out while this is odd. */
  readonly replugs: Int32Array;
  /** The screen's picture, and the rest of its state. */
  readonly pixels: Uint8Array;
  readonly glass: Int32Array;
}

export function newWorld(board: Board): World {
  return {
    pots: sharedFloats(MOST_JACKS),
    sources: board.cv_in.map(() => sharedFloats(Object.keys(SOURCE).length)),
    clocks: board.gate_in.map(() => sharedFloats(Object.keys(CLOCK).length)),
    flaws: sharedFloats(Object.keys(FLAW).length),
    edges: newEdgeQueue(),
    pins: sharedInts(PIN_COUNT),
    pinChanges: sharedInts(PIN_COUNT),
    cvOut: sharedFloats(MOST_JACKS),
    replugs: sharedInts(board.chips.length),
    pixels: sharedBytes(FRAME_BYTES),
    glass: sharedInts(Object.keys(GLASS).length),
  };
}

const WAVES: Record<LfoShape, (phase: number) => number> = {
  sine: (phase) => Math.sin(2 * Math.PI * phase),
  triangle: (phase) => 1 - 4 * Math.abs(((phase + 0.25) % 1) - 0.5),
  saw: (phase) => 2 * phase - 1,
  square: (phase) => (phase < 0.5 ? 1 : -1),
};

export function phaseOf(source: Float64Array, timeMs: number): number {
  const cycles = ((timeMs - (source[SOURCE.originMs] ?? 0)) * (source[SOURCE.hz] ?? 0)) / 1000;
  return cycles - Math.floor(cycles);
}

export function voltsOf(source: Float64Array, timeMs: number): number {
  const depth = source[SOURCE.depthVolts] ?? 0;
  const wave = depth && WAVES[LFO_SHAPES[source[SOURCE.shape] ?? 0] ?? "sine"](phaseOf(source, timeMs));
  return (source[SOURCE.volts] ?? 0) + depth * wave;
}
