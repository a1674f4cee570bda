import { MidiInput, type MidiPlace } from "../../../engine/midi-input.js";
import { MidiOutput } from "../../../engine/midi-output.js";
import { Timebase } from "../../../engine/timebase.js";
import { CONTROLLER, kindOf, type MidiMessage, PANIC, PROGRAM } from "../messages.js";
import { MidiQueue } from "../queue.js";
import type { MidiSettings } from "../settings.js";
import { Inputs } from "./inputs.js";
import type { MidiLibrary } from "./library.js";
import { Outputs } from "./outputs.js";
import { isWanted } from "./ports.js";

/** Where the engine is. It can be sent to a worker. */
export interface Wiring {
  readonly toRack: MidiPlace;
  readonly fromRack: MidiPlace;
  readonly timebase: number;
  readonly sampleRate: number;
}

/** What can change while it runs. */
export interface Conditions {
  readonly settings: MidiSettings;
  readonly latencyMs: number;
  readonly periodFrames: number;
  /** Whether the rack has a module that sends MIDI. */
  readonly sending: boolean;
}

export type Report =
  | { readonly kind: "devices"; readonly inputs: string[]; readonly outputs: string[] }
  | { readonly kind: "refused"; readonly name: string }
  | { readonly kind: "message"; readonly message: MidiMessage };

/** Joins the devices to the audio thread's rings, with no part for the control thread to play. */
export class Switchboard {
  private readonly inputs: Inputs;
  private readonly outputs: Outputs;
  private readonly toRack: MidiQueue;
  private readonly fromRack: MidiOutput;
  private readonly timebase: Timebase;
  private reported = "";

  constructor(
    library: MidiLibrary,
    wiring: Wiring,
    public conditions: Conditions,
    private readonly report: (report: Report) => void,
    private readonly nowNs: () => bigint = process.hrtime.bigint,
  ) {
    const refused = (name: string): void => report({ kind: "refused", name });
    this.toRack = new MidiQueue(new MidiInput(wiring.toRack));
    this.fromRack = new MidiOutput(wiring.fromRack);
    this.timebase = new Timebase(wiring.toRack.memory, wiring.timebase, wiring.sampleRate);
    this.inputs = new Inputs(library, (message) => this.receive(message), refused);
    this.outputs = new Outputs(library, refused);
    this.scan();
    // The sound began before this thread did.
    for (const { message } of this.fromRack.takeAll()) this.outputs.skip(message);
  }

  scan(): void {
    const { inputs, outputs } = this.conditions.settings;
    this.inputs.ports.scan((name) => isWanted(name, inputs));
    this.outputs.ports.scan((name) => isWanted(name, outputs, inputs));
    const devices: Report = { kind: "devices", inputs: this.inputs.ports.names, outputs: this.outputs.ports.names };
    if (JSON.stringify(devices) !== this.reported) this.report(devices);
    this.reported = JSON.stringify(devices);
  }

  watch(): void {
    this.inputs.watch();
  }

  /** Sends each message when its audio is heard. Returns the milliseconds until the next is due. */
  sendDue(): number {
    const delayMs = this.conditions.latencyMs + this.conditions.settings.output_offset_ms;
    for (let next = this.fromRack.peek(); next; next = this.fromRack.peek()) {
      const waitMs = Number(this.timebase.timeOf(next.frame) - this.nowNs()) / 1e6 + delayMs;
      if (waitMs > 0) return waitMs;
      this.fromRack.drop();
      this.outputs.send(next.message);
    }
    return Number.POSITIVE_INFINITY;
  }

  panic(): void {
    for (const message of PANIC) this.outputs.send(message);
  }

  /** Leaves no note on, here or there, and no sequencer running. */
  close(): void {
    this.outputs.ports.close();
    this.inputs.ports.close();
  }

  /** A period is computed all at once, so a message is due one period later: a steady delay in place of jitter. */
  private receive(message: MidiMessage): void {
    const { periodFrames } = this.conditions;
    // While the audio thread is held up the clock runs ahead of it, and a message so far off would block the ring.
    const frame = Math.min(this.timebase.frameAt(this.nowNs()), this.timebase.frame + periodFrames);
    this.toRack.send(message, frame + periodFrames);
    if (kindOf(message) === CONTROLLER || kindOf(message) === PROGRAM) this.report({ kind: "message", message });
  }
}
