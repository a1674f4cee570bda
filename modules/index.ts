// The WebAssembly module's exports. src/engine/dsp.ts has their types on the Node side.
import { startMidi } from "./core/midi-bus";
import { startMidiSender } from "./core/midi-sender";
import { player, startPlayer } from "./core/player";
import { registerModules } from "./registry";

export * from "./core/builder";
export { CAPTURE_BUFFER, DEVICE_BUFFER_BYTES, PLAYBACK_BUFFER, readCapture, writePlayback } from "./core/device";
export { newModule, typeCount, typeName } from "./core/factory";
export { JACK_INBOX, JACK_OUTBOX, JACK_READINGS } from "./core/jacks";
export { MASTER_HISTORY } from "./core/master";
export { MIDI_FROM_CONTROL, MIDI_FROM_DEVICES } from "./core/midi-bus";
export { MIDI_TO_DEVICES } from "./core/midi-sender";
export { MAILBOX, ORDERS, SEQUENCE } from "./core/player";
export * from "./core/readings";
export { markTime, TIMEBASE } from "./core/timebase";
export { setSampleRate } from "./dsp/rate";

/** Control thread, once, after `_start` and `setSampleRate`. */
export function initialize(): void {
  registerModules();
  startMidi();
  startMidiSender();
  startPlayer();
}

/** Audio thread: computes one block. */
export function process(): void {
  player().process();
}

/** Audio thread: reports how long that block took. */
export function account(busyNs: i32): void {
  player().governor.account(busyNs);
}
