import fs from "node:fs";
import { Worker } from "node:worker_threads";
import { settlesWithin } from "../../engine/audio/waiting.js";
import type { AudioStatus } from "../../engine/live.js";
import { packageFile } from "../../paths.js";
import { printable, quote } from "../../rack/names.js";
import { messageOf } from "../../rack/problems.js";
import type { Instrument } from "../instrument.js";
import { Revival } from "../revival.js";
import { MIDI_LIBRARY } from "./devices/library.js";
import type { Conditions, Report } from "./devices/switchboard.js";
import type { Request, Setup } from "./devices/worker.js";
import { type MidiDevices, NO_MIDI } from "./hub.js";

type Audio = () => Pick<AudioStatus, "latency_ms" | "period_frames">;

const SEQUENCER = "/dev/snd/seq";
const SENDING_TYPES = ["MidiOut", "MidiClockOut"];
/** The sound device can change while the instrument plays, and at boot the sequencer can come late. */
const CHECK_MS = 1000;
const STOP_MS = 1000;

/** Asked first, as the library prints its own complaints, and a thread that has nothing to do costs memory. */
function sequencerProblem(): string | undefined {
  if (process.platform !== "linux") return undefined;
  try {
    fs.accessSync(SEQUENCER, fs.constants.R_OK | fs.constants.W_OK);
    return undefined;
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === "ENOENT";
    return missing
      ? `This system has no ${SEQUENCER}.`
      : `${SEQUENCER} is not open to this user: join the group "audio".`;
  }
}

/** The control thread's end of the thread that talks to devices. */
class LiveMidi {
  private worker: Worker | undefined;
  private ended: Promise<unknown> = Promise.resolve();
  private told = "";
  private excused = false;
  private stopped = false;
  /** Only a thread that has once worked is started again: a library that cannot load stays so. */
  private revival: Revival | undefined;

  constructor(
    private readonly instrument: Instrument,
    private readonly audio: Audio,
    private readonly library: string,
  ) {}

  /** Starts the thread once the system allows it, and then keeps it up to date. */
  check(): void {
    if (!this.worker) {
      const problem = this.library === MIDI_LIBRARY ? sequencerProblem() : undefined;
      if (problem) this.excuse(problem);
      else this.spawn();
      return;
    }
    const conditions = this.conditions();
    if (JSON.stringify(conditions) !== this.told) this.request(conditions);
    this.told = JSON.stringify(conditions);
  }

  request(request: Request): void {
    this.worker?.postMessage(request);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.revival?.stop();
    this.request("stop");
    if (!(await settlesWithin(STOP_MS, this.ended))) this.worker?.unref();
  }

  private conditions(): Conditions {
    const { settings, patch } = this.instrument;
    const { latency_ms: latencyMs, period_frames: periodFrames } = this.audio();
    return { settings: settings.midi, latencyMs, periodFrames, sending: sends(patch) };
  }

  private spawn(): void {
    const { instrument, library } = this;
    const { deviceMidi: toRack, sentMidi: fromRack, jacks, sampleRate } = instrument.engine;
    const wiring = { toRack, fromRack, timebase: jacks.place.timebase, sampleRate };
    const workerData: Setup = { library, wiring, conditions: this.conditions() };
    const file = packageFile("dist", "src", "control", "midi", "devices", "worker.js");
    const worker = new Worker(file, { workerData, execArgv: [] });
    this.worker = worker;
    this.told = JSON.stringify(workerData.conditions);
    this.ended = new Promise((resolve) => worker.once("exit", resolve));
    worker.on("message", (report: Report) => {
      try {
        this.receive(report);
      } catch (error) {
        instrument.notify("error", `MIDI: ${messageOf(error)}`);
      }
    });
    let cause = "Their thread has ended.";
    worker.on("error", (error) => (cause = `${printable(messageOf(error).split("\n")[0] ?? "")}.`));
    // Only now has it let go of the rings, which take one thread at a time.
    worker.on("exit", () => this.stopped || this.fail(cause));
  }

  private receive(report: Report): void {
    const { instrument } = this;
    if (report.kind === "message") instrument.midi.obey(report.message);
    else if (report.kind === "devices")
      this.announce({ available: true, inputs: report.inputs, outputs: report.outputs });
    else
      instrument.notify(
        "warn",
        `Cannot open the MIDI device ${quote(report.name)}. Close what uses it, and plug it in again.`,
      );
  }

  private announce(devices: MidiDevices): void {
    const { instrument } = this;
    const namesOf = ({ inputs, outputs }: MidiDevices): Set<string> => new Set([...inputs, ...outputs]);
    const [before, now] = [namesOf(instrument.midi.devices), namesOf(devices)];
    instrument.midi.devices = devices;
    this.revival ??= new Revival(instrument, "MIDI devices", () => this.spawn());
    this.revival.ready();
    for (const name of now) if (!before.has(name)) instrument.notify("info", `MIDI: ${quote(name)} is connected.`);
    for (const name of before) if (!now.has(name)) instrument.notify("info", `MIDI: ${quote(name)} has gone.`);
  }

  private fail(cause: string): void {
    const { instrument } = this;
    if (instrument.midi.devices.available) {
      instrument.midi.devices = NO_MIDI;
      instrument.midi.panic();
    }
    if (this.revival) this.revival.died(cause);
    else this.excuse(cause);
  }

  private excuse(cause: string): void {
    if (!this.excused) this.instrument.notify("info", `MIDI devices are off. ${cause}`);
    this.excused = true;
  }
}

const sends = ({ modules }: Instrument["patch"]): boolean =>
  [...modules.values()].some(({ spec }) => SENDING_TYPES.includes(spec.type));

/** Brings in the stored bindings and the devices, without waiting for them. Returns what stops it. */
export function startMidi(instrument: Instrument, audio: Audio, library = MIDI_LIBRARY): () => Promise<void> {
  try {
    instrument.midi.bindings.open();
  } catch (error) {
    instrument.notify("error", messageOf(error));
  }
  const live = new LiveMidi(instrument, audio, library);
  const check = (): void => live.check();
  let sending = sends(instrument.patch);
  const checkSending = (): void => {
    if (sending === sends(instrument.patch)) return;
    sending = !sending;
    check();
  };
  const timer = setInterval(check, CHECK_MS).unref();
  instrument.on("settings", check).on("change", checkSending);
  instrument.midi.on("panic", () => live.request("panic"));
  check();
  return () => {
    clearInterval(timer);
    instrument.off("settings", check).off("change", checkSending);
    return live.stop();
  };
}
