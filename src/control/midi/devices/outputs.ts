import { Held } from "../held.js";
import { CLOCK, CONTINUE, type MidiMessage, SONG_POSITION, START, STOP } from "../messages.js";
import type { MidiLibrary, OutputPort } from "./library.js";
import { type Connection, Ports } from "./ports.js";

const TICKS_IN_SIXTEENTH = 6;
const TICKS_IN_BAR = 96;
/** A song position has 14 bits, which is a whole number of bars. */
const SONG_POSITIONS = 1 << 14;

class Destination implements Connection<OutputPort> {
  /** Whether it has been told that the song plays. */
  started = false;
  private readonly held = new Held();

  constructor(readonly port: OutputPort) {}

  send(message: MidiMessage): void {
    const [status] = message;
    if (status === START || status === CONTINUE || status === STOP) this.started = status !== STOP;
    this.held.track(message);
    try {
      this.port.sendMessage([...message]);
    } catch {
      // It has been unplugged, and the next scan will drop it.
    }
  }

  end(): void {
    for (const message of this.held.release()) this.send(message);
    if (this.started) this.send([STOP]);
  }
}

/** Sends the rack's MIDI to every device. */
export class Outputs {
  readonly ports: Ports<OutputPort, Destination>;
  /** Ticks since the song started, while it plays. */
  private position: number | undefined;

  constructor(library: MidiLibrary, onFailure: (name: string) => void) {
    this.ports = new Ports(
      () => new library.Output(),
      (port) => new Destination(port),
      onFailure,
    );
  }

  send(message: MidiMessage): void {
    for (const destination of this.ports.connections) {
      if (message[0] === CLOCK && !destination.started) this.bringIn(destination);
      destination.send(message);
    }
    this.skip(message);
  }

  /** Keeps the song's place through a message that is too late to be sent. */
  skip([status]: MidiMessage): void {
    if (status === START || status === STOP) this.position = status === START ? 0 : undefined;
    else if (status === CLOCK && this.position !== undefined) this.position++;
  }

  /** A device that has missed the Start joins at the next bar, which is right even if it ignores song positions. */
  private bringIn(destination: Destination): void {
    if (this.position === undefined || this.position % TICKS_IN_BAR !== 0) return;
    const sixteenths = (this.position / TICKS_IN_SIXTEENTH) % SONG_POSITIONS;
    destination.send([SONG_POSITION, sixteenths & 0x7f, sixteenths >> 7]);
    destination.send([CONTINUE]);
  }
}
