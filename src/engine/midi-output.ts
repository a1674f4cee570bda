// The receiving side of modules/core/midi-sender.ts.
import type { MidiPlace } from "./midi-input.js";
import { Ring } from "./ring.js";

export interface SentMidi {
  readonly message: readonly [status: number, ...data: number[]];
  /** The low 32 bits of the frame that it belongs to. */
  readonly frame: number;
}

const FIRST_REAL_TIME = 0xf8;

/** What the rack sends: notes, clock and transport. One thread only may take from it. */
export class MidiOutput {
  private readonly ring: Ring;

  constructor(place: MidiPlace) {
    this.ring = new Ring(place.memory, place.ring);
  }

  /** The oldest message, which stays until `drop`. */
  peek(): SentMidi | undefined {
    const next = this.ring.peek();
    if (!next) return undefined;
    const { kind, subject, frame } = next;
    return { message: kind >= FIRST_REAL_TIME ? [kind] : [kind, subject & 0x7f, subject >> 8], frame };
  }

  drop(): void {
    this.ring.drop();
  }

  takeAll(): SentMidi[] {
    const all: SentMidi[] = [];
    for (let next = this.peek(); next; next = this.peek()) {
      all.push(next);
      this.drop();
    }
    return all;
  }
}
