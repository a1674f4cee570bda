import { Held } from "../held.js";
import { CLOCK, type MidiMessage, MidiParser, SONG_POSITION } from "../messages.js";
import type { InputPort, MidiLibrary } from "./library.js";
import { type Connection, Ports } from "./ports.js";

/** How often `watch` is called. */
export const WATCH_MS = 100;
/** A keyboard that sends these promises one every 300 ms, which is how a pulled DIN cable is noticed. */
const ACTIVE_SENSING = 0xfe;
/** Silences are counted in watches and not in time, so that a stall of this thread is not taken for one. */
const WATCHES_TO_SILENCE = 5;

class Source implements Connection<InputPort> {
  private readonly parser = new MidiParser();
  private readonly held = new Held();
  private senses = false;
  private quietWatches = 0;
  private ended = false;

  constructor(
    readonly port: InputPort,
    private readonly deliver: (message: MidiMessage, source: Source) => void,
  ) {
    port.ignoreTypes(true, false, false);
    port.on("message", (_delta, bytes) => this.ended || this.hear(bytes));
  }

  watch(): void {
    if (++this.quietWatches < WATCHES_TO_SILENCE || !this.senses) return;
    this.senses = false;
    this.release();
  }

  end(): void {
    this.ended = true;
    this.release();
  }

  private hear(bytes: number[]): void {
    this.quietWatches = 0;
    this.senses ||= bytes.includes(ACTIVE_SENSING);
    for (const message of this.parser.read(bytes)) {
      this.held.track(message);
      this.deliver(message, this);
    }
  }

  private release(): void {
    for (const message of this.held.release()) this.deliver(message, this);
  }
}

/** Merges all the devices that send to us. */
export class Inputs {
  readonly ports: Ports<InputPort, Source>;
  /** Two clocks merged would be one of their summed tempo, so the first has the say until it falls silent. */
  private leader: Source | undefined;
  private watchesWithoutClock = 0;

  constructor(library: MidiLibrary, deliver: (message: MidiMessage) => void, onFailure: (name: string) => void) {
    const admit = (message: MidiMessage, source: Source): void => {
      const [status] = message;
      if (status >= SONG_POSITION && (this.leader ?? source) !== source) return;
      if (status === CLOCK) {
        this.leader = source;
        this.watchesWithoutClock = 0;
      }
      deliver(message);
    };
    this.ports = new Ports(
      () => new library.Input(),
      (port) => new Source(port, admit),
      onFailure,
    );
  }

  watch(): void {
    if (++this.watchesWithoutClock >= WATCHES_TO_SILENCE) this.leader = undefined;
    for (const source of this.ports.connections) source.watch();
  }
}
