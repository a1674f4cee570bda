// Opens one direction of a PCM and agrees on its parameters.
import { BLOCK_SIZE, SAMPLE_FORMATS } from "../../dsp.js";
import type { Layout } from "../device.js";
import { type AlsaSetup, ERRORS, type Pcm } from "./library.js";

const STREAMS = { playback: 0, capture: 1 } as const;
/** So that a busy card is an error instead of a wait, and no read or write can hang. */
const NONBLOCK = 1;
const ACCESS_RW_INTERLEAVED = 3;
/** A start threshold that is never reached: we start the streams ourselves. */
const NEVER = 0x7fffffff;

/** Ours and ALSA's (S32_LE, S24_LE, S24_3LE, FLOAT_LE, S16_LE), best first. */
const FORMATS: readonly (readonly [ours: number, alsa: number])[] = [
  [SAMPLE_FORMATS.int32, 10],
  [SAMPLE_FORMATS.int24, 6],
  [SAMPLE_FORMATS.int24Packed, 32],
  [SAMPLE_FORMATS.float32, 14],
  [SAMPLE_FORMATS.int16, 2],
];

export interface StreamWish {
  readonly name: string;
  readonly direction: keyof typeof STREAMS;
  readonly sampleRate: number;
  readonly periodFrames: number;
  readonly periods: number;
}

export interface Stream {
  readonly pcm: Pcm;
  readonly layout: Layout;
  /** As granted. */
  readonly periodFrames: number;
  readonly bufferFrames: number;
}

export class AlsaError extends Error {
  /** `step` completes "it cannot ...". */
  constructor(
    readonly code: number,
    readonly step: string,
  ) {
    super(`ALSA cannot ${step} (error ${code}).`);
  }
}

function check(result: number, step: string): void {
  if (result < 0) throw new AlsaError(result, step);
}

/** Returns what the device granted in place of `wanted`. */
function nearest(wanted: number, step: string, set: (cell: Uint32Array) => number): number {
  const cell = Uint32Array.of(wanted, 0);
  check(set(cell), step);
  return cell[0] as number;
}

function configure(alsa: AlsaSetup, pcm: Pcm, wish: StreamWish): Stream {
  const hw = new Uint8Array(alsa.hwSize());
  check(alsa.hwAny(pcm, hw), "be set up");
  check(alsa.setAccess(pcm, hw, ACCESS_RW_INTERLEAVED), "take interleaved samples");
  // The rate and channels come first, since a USB card may offer its best format only at some of them.
  check(alsa.setRate(pcm, hw, wish.sampleRate, 0), `run at ${wish.sampleRate} Hz`);
  const channels = nearest(2, "play in stereo", (cell) => alsa.setChannelsNear(pcm, hw, cell));
  const format = FORMATS.find(([, theirs]) => alsa.testFormat(pcm, hw, theirs) === 0);
  if (!format) throw new AlsaError(ERRORS.invalid, "take 16, 24 or 32-bit samples");
  check(alsa.setFormat(pcm, hw, format[1]), "take the sample format that it offered");
  const periodFrames = nearest(wish.periodFrames, "set a period", (cell) => alsa.setPeriodNear(pcm, hw, cell, null));
  const wantedBuffer = wish.periods * Math.max(periodFrames, BLOCK_SIZE);
  const bufferFrames = nearest(wantedBuffer, "set a buffer", (cell) => alsa.setBufferNear(pcm, hw, cell));
  check(alsa.hwApply(pcm, hw), `run at ${wish.sampleRate} Hz with periods of ${periodFrames} frames`);
  return { pcm, layout: { format: format[0], channels }, periodFrames, bufferFrames };
}

/** Throws an `AlsaError`, and then leaves nothing open. */
export async function openStream(alsa: AlsaSetup, wish: StreamWish): Promise<Stream> {
  const opened: [Pcm | null] = [null];
  check(alsa.open(opened, wish.name, STREAMS[wish.direction], NONBLOCK), "be opened");
  const pcm = opened[0] as Pcm;
  try {
    return configure(alsa, pcm, wish);
  } catch (error) {
    await alsa.close(pcm);
    throw error;
  }
}

/** Has the stream wait to be started, and wake its thread whenever `frames` can be moved. */
export function setWaking(alsa: AlsaSetup, { pcm }: Stream, frames: number): void {
  const sw = new Uint8Array(alsa.swSize());
  check(alsa.swCurrent(pcm, sw), "be set up");
  check(alsa.setStartThreshold(pcm, sw, NEVER), "be started by hand");
  check(alsa.setAvailMin(pcm, sw, frames), "wake us each period");
  check(alsa.swApply(pcm, sw), "be set up");
}
