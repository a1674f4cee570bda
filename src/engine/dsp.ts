// Loads the WebAssembly build of modules/, and gives its exports their types.
import fs from "node:fs";
import v8 from "node:v8";
import { packageFile } from "../paths.js";
import { DEFAULT_LIMITS, MEGABYTE } from "../rack/limits.js";
import { Declarations } from "./declarations.js";
import { loadMachineCode } from "./machine-code.js";

export const BLOCK_SIZE = 32;
export const DEFAULT_SAMPLE_RATE = 48000;
export const LOWEST_SAMPLE_RATE = 8000;
export const HIGHEST_SAMPLE_RATE = 192000;

/** An address in the engine's memory. */
export type Pointer = number;

/** How a device's samples are laid out, all little-endian. `int24` sits in the low three bytes of four. */
export const SAMPLE_FORMATS = { float32: 0, int16: 1, int24: 2, int24Packed: 3, int32: 4 } as const;

interface Constant {
  readonly value: number;
}

/** What the audio thread calls. None of it allocates. Each is described where modules/ defines it. */
export interface AudioExports {
  setSampleRate(hz: number): void;
  process(): void;
  account(busyNs: number): void;
  markTime(seconds: number, nanoseconds: number): void;
  readCapture(format: number, channels: number, firstFrame: number): void;
  writePlayback(format: number, channels: number, firstFrame: number): void;
  readonly CAPTURE_BUFFER: Constant;
  readonly PLAYBACK_BUFFER: Constant;
  readonly DEVICE_BUFFER_BYTES: Constant;
}

/** What the control thread calls: modules/core/builder.ts, factory.ts and readings.ts. */
export interface ControlExports {
  _start(): void;
  __pin(object: Pointer): Pointer;
  __unpin(object: Pointer): void;
  __collect(): void;
  setSampleRate(hz: number): void;
  initialize(): void;

  typeCount(): number;
  typeName(index: number): Pointer;
  newModule(type: number): Pointer;
  inputOf(module: Pointer, index: number): Pointer;
  outputOf(module: Pointer, index: number): Pointer;
  presetInput(module: Pointer, index: number, value: number): void;
  restartModule(module: Pointer, seed: number): void;
  readCell(module: Pointer, index: number): number;
  writeCell(module: Pointer, index: number, value: number): void;
  faultsOf(module: Pointer): number;

  newBlock(): Pointer;
  newHistory(size: number): Pointer;
  samplesOf(history: Pointer): Pointer;
  newDrive(): Pointer;
  addEcho(drive: Pointer, source: Pointer, rail: number): Pointer;
  addWire(drive: Pointer, source: Pointer, weight: number, combine: number, conversion: number): void;
  addRouting(
    drive: Pointer,
    source: Pointer,
    gain: number,
    offset: number,
    depth: number,
    curve: number,
    scales: boolean,
    bounded: boolean,
  ): void;
  newPlan(replaces: boolean): Pointer;
  addStep(plan: Pointer, module: Pointer, leaving: boolean, waits: boolean): Pointer;
  addFeed(
    plan: Pointer,
    step: Pointer,
    input: Pointer,
    drive: Pointer,
    before: Pointer,
    min: number,
    max: number,
    taper: number,
    response: number,
  ): void;
  watchOutput(plan: Pointer, step: Pointer, output: Pointer): void;
  sealPlan(plan: Pointer): void;
  addProbe(plan: Pointer, port: Pointer, history: Pointer): void;

  rehearseStep(step: Pointer, blocks: number): void;
  newPool(count: number): Pointer;
  joinVoice(module: Pointer, pool: Pointer, voice: number): void;
  addPool(plan: Pointer, pool: Pointer, mode: number, channel: number, glideSeconds: number, tailSeconds: number): void;
  newSum(pool: Pointer, isGate: boolean, keepsAwake: boolean): Pointer;
  addToSum(sum: Pointer, source: Pointer): void;
  newestVoice(pool: Pointer): number;
  busyVoices(pool: Pointer): number;

  masterHistory(channel: number): Pointer;
  masterMeter(channel: number): number;
  meanLoad(): number;
  isOverloaded(): number;
  overloadCount(): number;
  faultCount(): number;
  dipCount(): number;

  readonly MASTER_HISTORY: Constant;
  readonly MIDI_FROM_CONTROL: Constant;
  readonly MIDI_FROM_DEVICES: Constant;
  readonly MIDI_TO_DEVICES: Constant;
  readonly MAILBOX: Constant;
  readonly ORDERS: Constant;
  readonly SEQUENCE: Constant;
  readonly TIMEBASE: Constant;
  readonly JACK_READINGS: Constant;
  readonly JACK_INBOX: Constant;
  readonly JACK_OUTBOX: Constant;
}

/** The compiled code and the one memory that its two instances share. It can be sent to a worker. */
export interface DspImage {
  readonly code: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly sampleRate: number;
}

export interface DspOptions {
  sampleRate?: number | undefined;
  memoryMegabytes?: number | undefined;
}

const PAGE_BYTES = 65536;

let compiled: Promise<WebAssembly.Module> | undefined;

/** Node 24 does not count a compilation as work to wait for, and would end the process under it. */
function compile(wasm: BufferSource): Promise<WebAssembly.Module> {
  const keepAlive = setInterval(() => {}, 1000);
  return WebAssembly.compile(wasm).finally(() => clearInterval(keepAlive));
}

/** Compiles once, on background threads, unless the build has left its machine code. */
export function compileDsp(): Promise<WebAssembly.Module> {
  if (!compiled) {
    // Otherwise each function would be compiled, and later recompiled, when it is first heard: a dropout.
    v8.setFlagsFromString("--no-liftoff");
    v8.setFlagsFromString("--no-wasm-lazy-compilation");
    // Otherwise the thousandth call of an export stops to compile a wrapper for it, on the audio thread.
    v8.setFlagsFromString("--no-wasm-generic-wrapper");
    const wasm = fs.readFileSync(packageFile("dist", "golem.wasm"));
    const kept = loadMachineCode(wasm);
    compiled = kept ? Promise.resolve(kept) : compile(wasm);
  }
  return compiled;
}

/** A fixed size, since growing would move it under the audio thread. Only the pages in use take up room. */
export function newMemory(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
}

export async function loadDsp(options: DspOptions = {}): Promise<DspImage> {
  const { sampleRate = DEFAULT_SAMPLE_RATE, memoryMegabytes = DEFAULT_LIMITS.memory_megabytes } = options;
  return { code: await compileDsp(), memory: newMemory(memoryMegabytes * MEGABYTE), sampleRate };
}

function instantiate({ code, memory }: DspImage, declarations: Declarations): unknown {
  const abort = (message: Pointer): never => {
    throw new WebAssembly.RuntimeError(declarations.text(message));
  };
  return new WebAssembly.Instance(code, { env: { memory, abort }, host: declarations.imports }).exports;
}

/** Instantiating rewrites static data, so this must be done before `instantiateControl`, and only once. */
export function instantiateAudio(image: DspImage): AudioExports {
  const dsp = instantiate(image, new Declarations(image.memory)) as AudioExports;
  dsp.setSampleRate(image.sampleRate);
  return dsp;
}

export function instantiateControl(image: DspImage, declarations: Declarations): ControlExports {
  const dsp = instantiate(image, declarations) as ControlExports;
  dsp._start();
  dsp.setSampleRate(image.sampleRate);
  dsp.initialize();
  return dsp;
}
