// A back end has two halves. The control thread opens and closes a `Connection`, which may take long and allocate.
// The audio thread is sent its `Handover`, and makes of it a `Device`, which only moves samples.
import type { AlsaHandover } from "./alsa/device.js";
import type { Clock } from "./clock.js";
import type { NullHandover } from "./null.js";
import type { Signals } from "./signals.js";
import type { RingHandover } from "./web-audio/ring.js";

export const BACKENDS = ["alsa", "web-audio", "null"] as const;
export type Backend = (typeof BACKENDS)[number];

/** How one direction's frames are interleaved. `format` is one of `SAMPLE_FORMATS`. */
export interface Layout {
  readonly format: number;
  readonly channels: number;
}

/** What is moved in one turn of the audio thread. */
export interface Transfer {
  /** A whole number of blocks. */
  readonly periodFrames: number;
  readonly playback: Layout;
  readonly capture: Layout | undefined;
}

export type Handover = NullHandover | AlsaHandover | RingHandover;

export interface DeviceRequest {
  readonly sampleRate: number;
  readonly device?: string | undefined;
  readonly periodFrames?: number | undefined;
  readonly periods?: number | undefined;
  /** False leaves the device's input closed. */
  readonly input?: boolean | undefined;
}

export interface Connection {
  /** Asking for this opens the same device again. */
  readonly device: string;
  readonly handover: Handover;
  /** From a frame being due to be computed until it is heard. */
  readonly latencyFrames: number;
  /** Only once the audio thread has let go of it. */
  close(): Promise<void>;
}

/** What the audio thread lends a device. */
export interface Surroundings {
  readonly sampleRate: number;
  readonly clock: Clock;
  readonly signals: Signals;
  /** The engine's buffers for one period. */
  readonly playback: Uint8Array;
  readonly capture: Uint8Array;
}

/** Neither method may allocate, or wait for longer than `STALL_MS`. Each returns false if the device is lost. */
export interface Device {
  /** Waits until the next period is due, and fills the capture buffer. */
  receive(): boolean;
  /** Takes the period that is in the playback buffer. */
  send(): boolean;
}

/** A device that takes nothing for this long is lost. A sound server can need a second to wake its output. */
export const STALL_MS = 1500;

/** About half a second at the lowest sample rate. */
export const MOST_PERIOD_FRAMES = 4096;
export const MOST_PERIODS = 16;
