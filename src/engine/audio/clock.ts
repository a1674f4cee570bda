// Time for the audio thread. Every value is a 32-bit integer, as V8 puts any other number on the heap.
import { koffi, type NativeLibrary } from "./native.js";

export const SECOND_NS = 1_000_000_000;

export interface Clock {
  /** As of the last `read`, on the clock of `process.hrtime`. */
  readonly seconds: number;
  readonly nanoseconds: number;
  read(): void;
  /** The CPU time that this thread has used, modulo a second. */
  busyNs(): number;
  /** For less than a second. */
  sleep(ns: number): void;
}

/** CLOCK_MONOTONIC (on macOS, CLOCK_MONOTONIC_RAW) and CLOCK_THREAD_CPUTIME_ID. */
const MONOTONIC = process.platform === "darwin" ? 4 : 1;
const THREAD_CPU = process.platform === "darwin" ? 16 : 3;

class PosixClock implements Clock {
  seconds = 0;
  nanoseconds = 0;
  /** A `struct timespec` is two longs, of which we use the low words. */
  private readonly time = new Int32Array(new ArrayBuffer(16));
  private readonly span = new Int32Array(new ArrayBuffer(16));
  private readonly nsWord = koffi().sizeof("long") >> 2;
  private readonly getTime: (clock: number, time: Int32Array) => number;
  private readonly nanosleep: (span: Int32Array, left: null) => number;

  constructor(libc: NativeLibrary) {
    this.getTime = libc.func("int clock_gettime(int, void *)");
    this.nanosleep = libc.func("int nanosleep(void *, void *)");
  }

  read(): void {
    this.getTime(MONOTONIC, this.time);
    this.seconds = this.time[0] as number;
    this.nanoseconds = this.time[this.nsWord] as number;
  }

  busyNs(): number {
    this.getTime(THREAD_CPU, this.time);
    return this.time[this.nsWord] as number;
  }

  sleep(ns: number): void {
    this.span[this.nsWord] = ns;
    this.nanosleep(this.span, null);
  }
}

/** For Windows. It makes a little garbage, and takes time spent pre-empted for time spent working. */
class PortableClock implements Clock {
  seconds = 0;
  nanoseconds = 0;
  private readonly never = new Int32Array(new SharedArrayBuffer(4));

  read(): void {
    [this.seconds, this.nanoseconds] = process.hrtime();
  }

  busyNs(): number {
    return process.hrtime()[1];
  }

  sleep(ns: number): void {
    Atomics.wait(this.never, 0, 0, ns / 1e6);
  }
}

export function createClock(libc: NativeLibrary | undefined): Clock {
  return libc ? new PosixClock(libc) : new PortableClock();
}
