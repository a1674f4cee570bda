// What a module declares about itself. Validation, every interface and the reference are driven by this.

export type SignalType = "audio" | "cv" | "gate" | "spectrum";

export const TAPERS = ["linear", "log", "square"] as const;
export type Taper = (typeof TAPERS)[number];

/** Anything that holds a number: a port, parameter, setting or piece of saved state. */
export interface ValueSpec {
  readonly name: string;
  readonly description: string;
  readonly min: number;
  readonly max: number;
  readonly default: number;
  /** "note" is a MIDI note number. */
  readonly unit: string;
  readonly taper: Taper;
  /** Takes whole numbers only. */
  readonly stepped?: boolean;
  /** The names of 0, 1, 2 and so on. */
  readonly choices?: readonly string[];
  /** The range is only the knob's, and values may lie beyond it. */
  readonly open?: boolean;
}

export interface PortSpec extends ValueSpec {
  readonly type: SignalType;
  readonly direction: "input" | "output";
  /** An input that interfaces show as a knob rather than a jack. */
  readonly param?: boolean;
  /** The input whose signal this one takes while unpatched. */
  readonly follows?: string;
  /** The input whose signal, and so whose unit, this output hands on. */
  readonly carries?: string;
  /** The settings that give `min` and `max`. */
  readonly minSetting?: string;
  readonly maxSetting?: string;
}

export type FileFormat = "dx7-bank";

export interface SettingSpec extends ValueSpec {
  readonly type: "number" | "list" | "file";
  /** Of a file. */
  readonly format?: FileFormat;
}

export interface ModuleSpec {
  readonly type: string;
  readonly family: string;
  readonly summary: string;
  /** It remembers sound, which presets do not save. */
  readonly holdsSound: boolean;
  /** Inputs and parameters alike. Each list is in the DSP's own order. */
  readonly inputs: readonly PortSpec[];
  readonly outputs: readonly PortSpec[];
  readonly config: readonly SettingSpec[];
  readonly state: readonly ValueSpec[];
}

const clamp = (x: number, low: number, high: number): number => Math.min(high, Math.max(low, x));

type Travel = Pick<ValueSpec, "min" | "max" | "taper" | "stepped">;

/** Where a value lies along a knob's travel, from 0 to 1. */
export function positionOf({ min, max, taper }: Travel, value: number): number {
  const held = clamp(value, min, max);
  if (max === min) return 0;
  if (taper === "log") return Math.log(held / min) / Math.log(max / min);
  const share = (held - min) / (max - min);
  return taper === "square" ? Math.sqrt(share) : share;
}

/** The value at a knob's position. Both ends are exact. */
export function valueAt({ min, max, taper, stepped }: Travel, position: number): number {
  if (position >= 1) return max;
  const held = Math.max(0, position);
  const value =
    taper === "log" ? min * (max / min) ** held : min + (max - min) * (taper === "square" ? held ** 2 : held);
  return clamp(stepped ? Math.round(value) : value, min, max);
}
