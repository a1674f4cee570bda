import { EventEmitter } from "node:events";
import type { Instrument } from "../instrument.js";
import { type MidiMessage, MidiParser, PANIC } from "./messages.js";
import { MidiQueue } from "./queue.js";

interface Events {
  panic: [];
}

/** The control thread's share of MIDI. Times are in seconds of a render, and without one a message is due at once. */
export class MidiHub extends EventEmitter<Events> {
  private readonly parser = new MidiParser();
  private readonly queue: MidiQueue;

  constructor(private readonly instrument: Instrument) {
    super();
    this.queue = new MidiQueue(instrument.engine.midi);
  }

  /** Takes the next bytes of the stream that commands write. */
  write(bytes: Iterable<number>, at?: number): void {
    for (const message of this.parser.read(bytes)) this.play(message, at);
  }

  /** Hands a message to the rack's modules. */
  play(message: MidiMessage, at = this.instrument.seconds): void {
    this.queue.send(message, Math.round(at * this.instrument.engine.sampleRate));
  }

  panic(at?: number): void {
    for (const message of PANIC) this.play(message, at);
    this.emit("panic");
  }

  /** Offline, call it before each block. */
  flush(): void {
    this.queue.flush();
  }
}
