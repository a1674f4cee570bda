import { EventEmitter } from "node:events";
import type { Instrument } from "../instrument.js";
import { Bindings } from "./bindings.js";
import { CONTROLLER, channelOf, kindOf, type MidiMessage, MidiParser, PANIC, PROGRAM } from "./messages.js";
import { changeProgram } from "./programs.js";
import { MidiQueue } from "./queue.js";

export interface MidiDevices {
  /** Whether the system has MIDI at all. */
  readonly available: boolean;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export interface MidiStatus extends MidiDevices {
  readonly learning: string | null;
}

export const NO_MIDI: MidiDevices = { available: false, inputs: [], outputs: [] };

interface Events {
  panic: [];
}

/** The control thread's share of MIDI. Times are in seconds of a render, and without one a message is due at once. */
export class MidiHub extends EventEmitter<Events> {
  readonly bindings: Bindings;
  devices = NO_MIDI;

  private readonly parser = new MidiParser();
  private readonly queue: MidiQueue;

  constructor(private readonly instrument: Instrument) {
    super();
    this.queue = new MidiQueue(instrument.engine.midi);
    this.bindings = new Bindings(instrument);
    instrument.report((): { midi: MidiStatus } => ({ midi: { ...this.devices, learning: this.bindings.learning } }));
  }

  /** Takes the next bytes of the stream that commands write. */
  write(bytes: Iterable<number>, at?: number): void {
    for (const message of this.parser.read(bytes)) this.receive(message, at);
  }

  receive(message: MidiMessage, at?: number): void {
    this.play(message, at);
    this.obey(message, at);
  }

  /** Does what a message asks of the instrument as a whole. The devices' thread has given it to the modules. */
  obey(message: MidiMessage, at = this.instrument.seconds): void {
    const [, first = 0, second = 0] = message;
    const channel = channelOf(message) + 1;
    if (kindOf(message) === CONTROLLER) this.bindings.hear({ channel, cc: first }, second, at);
    else if (kindOf(message) === PROGRAM) changeProgram(this.instrument, channel, first + 1);
  }

  panic(at?: number): void {
    for (const message of PANIC) this.play(message, at);
    this.emit("panic");
  }

  /** Offline, call it before each block. */
  flush(): void {
    this.queue.flush();
  }

  private play(message: MidiMessage, at = this.instrument.seconds): void {
    this.queue.send(message, Math.round(at * this.instrument.engine.sampleRate));
  }
}
