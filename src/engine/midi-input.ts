// The sending side of modules/core/midi-bus.ts.
import { Ring } from "./ring.js";

/** Where a MIDI ring is in the engine's memory. It can be sent to a worker. */
export interface MidiPlace {
  readonly memory: ArrayBufferLike;
  readonly ring: number;
}

/** Sends whole MIDI messages to the rack. Each ring takes them from one thread only, in order of time. */
export class MidiInput {
  private readonly ring: Ring;

  constructor(readonly place: MidiPlace) {
    this.ring = new Ring(place.memory, place.ring);
  }

  /** A frame that has passed means at once. Returns false if the ring is full. */
  send(bytes: ArrayLike<number>, frame: number): boolean {
    return this.ring.push(bytes[0] ?? 0, (bytes[1] ?? 0) | ((bytes[2] ?? 0) << 8), 0, frame);
  }
}
