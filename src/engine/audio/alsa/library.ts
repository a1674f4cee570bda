// The part of libasound that we use. A negative result is an error number.
import { promisify } from "node:util";
import { UserError } from "../../../rack/problems.js";
import { koffi, type NativeLibrary } from "../native.js";

/** A `snd_pcm_t *`. It is only a number, so it can be sent to the audio thread. */
export type Pcm = bigint;
/** The memory of a `snd_pcm_hw_params_t` or `snd_pcm_sw_params_t`. */
type Params = Uint8Array;
/** A number that is passed by reference, in the first of two words so that it has room to be a `long`. */
type Cell = Uint32Array;

/** What the audio thread calls. */
export interface AlsaStreams {
  avail(pcm: Pcm): number;
  wait(pcm: Pcm, timeoutMs: number): number;
  readi(pcm: Pcm, buffer: Uint8Array, frames: number): number;
  writei(pcm: Pcm, buffer: Uint8Array, frames: number): number;
  drop(pcm: Pcm): number;
  prepare(pcm: Pcm): number;
  start(pcm: Pcm): number;
}

/** What the control thread calls. */
export interface AlsaSetup {
  open(pcm: [Pcm | null], name: string, stream: number, mode: number): number;
  close(pcm: Pcm): Promise<number>;
  link(first: Pcm, second: Pcm): number;
  strerror(error: number): string;

  hwSize(): number;
  hwAny(pcm: Pcm, params: Params): number;
  setAccess(pcm: Pcm, params: Params, access: number): number;
  testFormat(pcm: Pcm, params: Params, format: number): number;
  setFormat(pcm: Pcm, params: Params, format: number): number;
  setChannelsNear(pcm: Pcm, params: Params, channels: Cell): number;
  setRate(pcm: Pcm, params: Params, hz: number, direction: number): number;
  setPeriodNear(pcm: Pcm, params: Params, frames: Cell, direction: null): number;
  setBufferNear(pcm: Pcm, params: Params, frames: Cell): number;
  hwApply(pcm: Pcm, params: Params): number;

  swSize(): number;
  swCurrent(pcm: Pcm, params: Params): number;
  setStartThreshold(pcm: Pcm, params: Params, frames: number): number;
  setAvailMin(pcm: Pcm, params: Params, frames: number): number;
  swApply(pcm: Pcm, params: Params): number;
}

let library: NativeLibrary | undefined;

function libasound(): NativeLibrary {
  if (process.platform !== "linux") throw new UserError('ALSA exists only on Linux. Use "--audio web-audio".');
  try {
    library ??= koffi().load("libasound.so.2");
    return library;
  } catch {
    throw new UserError('The ALSA library, libasound.so.2, cannot be loaded. Try "sudo apt install libasound2".');
  }
}

export function bindStreams(): AlsaStreams {
  const lib = libasound();
  // Those that return a long are declared to return its low word, which can never become a number on the heap.
  return {
    avail: lib.func("int snd_pcm_avail(void *)"),
    wait: lib.func("int snd_pcm_wait(void *, int)"),
    readi: lib.func("int snd_pcm_readi(void *, void *, unsigned long)"),
    writei: lib.func("int snd_pcm_writei(void *, void *, unsigned long)"),
    drop: lib.func("int snd_pcm_drop(void *)"),
    prepare: lib.func("int snd_pcm_prepare(void *)"),
    start: lib.func("int snd_pcm_start(void *)"),
  };
}

/** libasound prints its errors unless it has a handler. Ours is a native function that ignores its arguments. */
export function silenceAlsa(): void {
  const lib = libasound();
  lib.func("int snd_lib_error_set_handler(void *)")(lib.symbol("snd_asoundlib_version"));
}

let setup: AlsaSetup | undefined;

export function bindSetup(): AlsaSetup {
  if (setup) return setup;
  const lib = libasound();
  silenceAlsa();
  setup = {
    open: lib.func("int snd_pcm_open(_Out_ void **, const char *, int, int)"),
    // Off this thread, as it may wait for a sound server that has hung.
    close: promisify<Pcm, number>(lib.func("int snd_pcm_close(void *)").async),
    link: lib.func("int snd_pcm_link(void *, void *)"),
    strerror: lib.func("const char *snd_strerror(int)"),

    hwSize: lib.func("size_t snd_pcm_hw_params_sizeof()"),
    hwAny: lib.func("int snd_pcm_hw_params_any(void *, void *)"),
    setAccess: lib.func("int snd_pcm_hw_params_set_access(void *, void *, int)"),
    testFormat: lib.func("int snd_pcm_hw_params_test_format(void *, void *, int)"),
    setFormat: lib.func("int snd_pcm_hw_params_set_format(void *, void *, int)"),
    setChannelsNear: lib.func("int snd_pcm_hw_params_set_channels_near(void *, void *, void *)"),
    setRate: lib.func("int snd_pcm_hw_params_set_rate(void *, void *, unsigned int, int)"),
    setPeriodNear: lib.func("int snd_pcm_hw_params_set_period_size_near(void *, void *, void *, void *)"),
    setBufferNear: lib.func("int snd_pcm_hw_params_set_buffer_size_near(void *, void *, void *)"),
    hwApply: lib.func("int snd_pcm_hw_params(void *, void *)"),

    swSize: lib.func("size_t snd_pcm_sw_params_sizeof()"),
    swCurrent: lib.func("int snd_pcm_sw_params_current(void *, void *)"),
    setStartThreshold: lib.func("int snd_pcm_sw_params_set_start_threshold(void *, void *, unsigned long)"),
    setAvailMin: lib.func("int snd_pcm_sw_params_set_avail_min(void *, void *, unsigned long)"),
    swApply: lib.func("int snd_pcm_sw_params(void *, void *)"),
  };
  return setup;
}

/** Linux's error numbers, negated as libasound returns them. */
export const ERRORS = {
  noEntry: -2,
  io: -5,
  denied: -13,
  busy: -16,
  noDevice: -19,
  invalid: -22,
  xrun: -32,
  suspended: -86,
} as const;
