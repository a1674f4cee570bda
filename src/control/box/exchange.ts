// What the main thread, the scanning thread and the I2C thread tell each other. Values go through shared memory, so
// that no thread waits for another; only events are messages.
import type { Board, ButtonName } from "../../../hw/boards/board.js";
import { sharedBytes, sharedFloats, sharedInts } from "../../../hw/buses/shared.js";
import type { EncoderSettings } from "../../../hw/chips/encoder.js";
import { FRAME_BYTES } from "../../../hw/chips/oled.js";
import type { Notice } from "../instrument.js";

/** The fields of `Exchange.signals`. `i2cWork` changes whenever there is something new for the I2C thread. */
export const SIGNAL = {
  stop: 0,
  i2cWork: 1,
  frameVersion: 2,
  contrast: 3,
  screenOn: 4,
  encoderTransitions: 5,
  encoderReversed: 6,
} as const;
/** The fields of `Exchange.timing`. */
export const TIMING = { gateLatencyMs: 0, audioLatencyMs: 1, scans: 2 } as const;

/** A correction for each CV jack of one direction: true volts are nominal volts × gain + offset. */
export interface Trims {
  readonly gains: Float64Array;
  readonly offsets: Float64Array;
}

/** The channels of an ADC on I2C. A count changes with each new level. */
export interface SlowInputs {
  readonly levels: Float64Array;
  readonly counts: Int32Array;
}

/** Jacks are counted from 0. It can be sent to a worker. */
export interface Exchange {
  readonly signals: Int32Array;
  readonly timing: Float64Array;
  readonly frame: Uint8Array;
  /** By chip. */
  readonly slowInputs: readonly SlowInputs[];
  readonly missing: Int32Array;
  /** How often each gate has changed, so that it is high while this is odd. */
  readonly gateIn: Int32Array;
  readonly gateOut: Int32Array;
  /** The volts that the rack wants at each output, and the nominal volts that calibration holds it at, or NaN. */
  readonly cvOut: Float64Array;
  readonly heldCvOut: Float64Array;
  /** The nominal volts at each input, averaged since it last moved, and over how many readings. */
  readonly meanCvIn: Float64Array;
  readonly steadyReadings: Int32Array;
  readonly trims: { readonly cv_in: Trims; readonly cv_out: Trims };
}

export type Report =
  | { readonly kind: "pot"; readonly index: number; readonly value: number; readonly initial: boolean }
  | { readonly kind: "turn"; readonly steps: number }
  | { readonly kind: "button"; readonly name: ButtonName; readonly pressed: boolean }
  | ({ readonly kind: "notice" } & Notice);

export type Reporter = (report: Report) => void;

const MOST_CHANNELS = 8;

export function newExchange({ chips, gate_in, gate_out, cv_in, cv_out }: Board): Exchange {
  const trims = (count: number): Trims => ({ gains: sharedFloats(count).fill(1), offsets: sharedFloats(count) });
  return {
    signals: sharedInts(Object.keys(SIGNAL).length),
    timing: sharedFloats(Object.keys(TIMING).length),
    frame: sharedBytes(FRAME_BYTES),
    slowInputs: chips.map(() => ({ levels: sharedFloats(MOST_CHANNELS), counts: sharedInts(MOST_CHANNELS) })),
    missing: sharedInts(chips.length),
    gateIn: sharedInts(gate_in.length),
    gateOut: sharedInts(gate_out.length),
    cvOut: sharedFloats(cv_out.length),
    heldCvOut: sharedFloats(cv_out.length).fill(Number.NaN),
    meanCvIn: sharedFloats(cv_in.length),
    steadyReadings: sharedInts(cv_in.length),
    trims: { cv_in: trims(cv_in.length), cv_out: trims(cv_out.length) },
  };
}

/** The board's encoder, as the player's settings have it at each moment. */
export function encoderSettings({ signals }: Exchange, wired: EncoderSettings): EncoderSettings {
  return {
    get transitions(): number {
      return signals[SIGNAL.encoderTransitions] || wired.transitions;
    },
    get reversed(): boolean {
      return wired.reversed !== (signals[SIGNAL.encoderReversed] === 1);
    },
  };
}

/** Of a count in `gateIn` or `gateOut`. */
export const isHigh = (changes = 0): boolean => (changes & 1) === 1;

export function wakeI2c({ signals }: Exchange): void {
  Atomics.add(signals, SIGNAL.i2cWork, 1);
  Atomics.notify(signals, SIGNAL.i2cWork);
}
