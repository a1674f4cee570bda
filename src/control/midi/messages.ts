// MIDI 1.0 messages, and how to find them in a stream of bytes.

/** A status byte, and the data bytes that go with it. */
export type MidiMessage = readonly [status: number, ...data: number[]];

export const MIDI_CHANNELS = 16;

export const NOTE_OFF = 0x80;
export const NOTE_ON = 0x90;
export const KEY_PRESSURE = 0xa0;
export const CONTROLLER = 0xb0;
export const PROGRAM = 0xc0;
export const PRESSURE = 0xd0;
export const BEND = 0xe0;
export const SONG_POSITION = 0xf2;
export const CLOCK = 0xf8;
export const START = 0xfa;
export const CONTINUE = 0xfb;
export const STOP = 0xfc;

export const SUSTAIN_PEDAL = 64;
const ALL_SOUND_OFF = 120;
const RESET_CONTROLLERS = 121;
const ALL_NOTES_OFF = 123;

const SYSTEM = 0xf0;
/** The system messages that a rack has a use for. */
const KEPT = new Set([SONG_POSITION, CLOCK, START, CONTINUE, STOP]);

/** The status without its channel. */
export const kindOf = ([status]: MidiMessage): number => (status < SYSTEM ? status & 0xf0 : status);

/** From 0. */
export const channelOf = ([status]: MidiMessage): number => status & 0x0f;

/** Ends every note and centres every wheel, whichever of these messages a receiver knows. */
export const PANIC: readonly MidiMessage[] = Array.from({ length: MIDI_CHANNELS }).flatMap((_, channel) =>
  [SUSTAIN_PEDAL, ALL_SOUND_OFF, RESET_CONTROLLERS, ALL_NOTES_OFF].map(
    (controller): MidiMessage => [CONTROLLER + channel, controller, 0],
  ),
);

const dataBytesOf = (status: number): number => ([PROGRAM, PRESSURE].includes(status & 0xf0) ? 1 : 2);

/** Reads one sender's stream. A message may be cut anywhere between two calls. */
export class MidiParser {
  /** 0 while data bytes mean nothing, as within system exclusive. */
  private status = 0;
  private data: number[] = [];

  read(bytes: Iterable<number>): MidiMessage[] {
    const messages: MidiMessage[] = [];
    for (const byte of bytes) {
      // Real-time bytes may come anywhere, and leave the message around them whole.
      if (byte >= CLOCK) {
        if (KEPT.has(byte)) messages.push([byte]);
      } else if (byte >= NOTE_OFF) {
        this.status = byte < SYSTEM || KEPT.has(byte) ? byte : 0;
        this.data = [];
      } else if (this.status !== 0 && this.data.push(byte) === dataBytesOf(this.status)) {
        messages.push([this.status, ...this.data]);
        this.data = [];
        // Only channel messages have running status.
        if (this.status >= SYSTEM) this.status = 0;
      }
    }
    return messages;
  }
}
