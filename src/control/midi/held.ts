import {
  BEND,
  CONTROLLER,
  channelOf,
  kindOf,
  type MidiMessage,
  NOTE_OFF,
  NOTE_ON,
  PRESSURE,
  SUSTAIN_PEDAL,
} from "./messages.js";

const BEND_CENTRE = 64;

/** What a stream of messages has left on, so that it can be ended when the stream breaks off. */
export class Held {
  /** The message that undoes each, by its own first bytes. */
  private readonly endings = new Map<number, MidiMessage>();

  track(message: MidiMessage): void {
    const [status, first = 0, second = 0] = message;
    const kind = kindOf(message);
    if (kind === NOTE_ON || kind === NOTE_OFF) {
      this.note([NOTE_OFF + channelOf(message), first, 0], kind === NOTE_ON && second > 0);
    } else if (kind === CONTROLLER && first === SUSTAIN_PEDAL) this.note([status, first, 0], second > 0);
    else if (kind === BEND) this.note([status, 0, BEND_CENTRE], first !== 0 || second !== BEND_CENTRE);
    else if (kind === PRESSURE) this.note([status, 0], first > 0);
  }

  /** The messages that end it all. */
  release(): MidiMessage[] {
    const endings = [...this.endings.values()];
    this.endings.clear();
    return endings;
  }

  private note(ending: MidiMessage, on: boolean): void {
    const key = ending[0] * 128 + (ending[1] ?? 0);
    if (on) this.endings.set(key, ending);
    else this.endings.delete(key);
  }
}
