// What the panel's server and its page exchange, beside the messages of src/control/remote/protocol.ts.
import type { Board } from "../../../hw/boards/board.js";
import type { LfoShape } from "../../../hw/sim/world.js";
import type { Readings } from "../../control/box/box.js";
import type { PotView } from "../../control/pots/pots.js";
import type { Library } from "../../rack/library.js";

export const PATHS = {
  setup: "/setup.json",
  /** GET downloads the rack, and POST loads the preset in its body. */
  preset: "/preset",
  /** The WebSockets. Commands go over the first; the others only talk, for as long as they are open. */
  control: "/control",
  /** `Face` as text, and as binary the latest `WAVE_FRAMES` of the output. */
  faceplate: "/faceplate",
  /** The output without a gap. A listener that falls too far behind is cut off. */
  sound: "/sound",
} as const;

/** Sound travels as 16-bit stereo frames, in which this stands for 1. */
export const FULL_SCALE = 32767;
export const WAVE_FRAMES = 4096;

/** What does not change while the instrument runs. */
export interface Setup {
  readonly library: Library;
  readonly board: Board;
  /** Of the factory presets, by name. */
  readonly descriptions: Readonly<Record<string, string>>;
}

/** The fields of the `cv` command. */
export interface Source {
  readonly volts: number;
  readonly lfo_volts: number;
  readonly lfo_hz: number;
  readonly lfo_shape: LfoShape;
}

/** How the box looks at one moment. */
export interface Face {
  readonly readings: Readings;
  /** Where the knobs stand, and what each does on the page that is showing. */
  readonly pots: readonly { readonly position: number; readonly view?: PotView | undefined }[];
  /** What is plugged into the inputs of a simulated board. A clock is in beats a minute, and 0 is none. */
  readonly sources: readonly Source[];
  readonly clocks: readonly number[];
  /** `pixels` is a frame in base 64. Left out while it is the same as before. */
  readonly screen?: { readonly pixels: string; readonly on: boolean; readonly contrast: number } | undefined;
}
