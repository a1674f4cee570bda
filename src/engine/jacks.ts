// The scanning thread's side of modules/core/jacks.ts.
import { Ring } from "./ring.js";
import { Timebase } from "./timebase.js";

/** The most pots, and jacks of each kind, that a board can have. They are counted from 0 here. */
const JACK_COUNT = 8;

const GATE_MESSAGE = 0;

/** Where the jacks are in the engine's memory. It can be sent to a worker. */
export interface JackPlace {
  readonly memory: ArrayBufferLike;
  readonly sampleRate: number;
  readonly timebase: number;
  readonly readings: number;
  readonly inbox: number;
  readonly outbox: number;
}

/** A change that the rack made at an output jack. */
export interface JackOutput {
  readonly kind: "gate" | "cv";
  readonly index: number;
  /** 0 or 1 for a gate, and volts otherwise. */
  readonly value: number;
  /** When its frame was due to be computed. Add the sound device's latency to line it up with the audio. */
  readonly timeNs: bigint;
}

/** Any thread may read the pots and voltages; only one may write them, send edges and take outputs. */
export class Jacks {
  /** From 0 to 1. */
  readonly pots: Float32Array;
  readonly volts: Float32Array;
  readonly timebase: Timebase;
  private readonly inbox: Ring;
  private readonly outbox: Ring;

  constructor(readonly place: JackPlace) {
    this.pots = new Float32Array(place.memory, place.readings, JACK_COUNT);
    this.volts = new Float32Array(place.memory, place.readings + 4 * JACK_COUNT, JACK_COUNT);
    this.timebase = new Timebase(place.memory, place.timebase, place.sampleRate);
    this.inbox = new Ring(place.memory, place.inbox);
    this.outbox = new Ring(place.memory, place.outbox);
  }

  /** Places an edge at a time, which should lie a fixed latency after it happened. Send edges in order of time. */
  sendEdge(index: number, high: boolean, timeNs: bigint): boolean {
    return this.inbox.push(GATE_MESSAGE, index, Number(high), this.timebase.frameAt(timeNs));
  }

  /** The oldest change at an output, which stays the oldest until `dropOutput`. */
  peekOutput(): JackOutput | undefined {
    const message = this.outbox.peek();
    if (!message) return undefined;
    const { kind, subject, value, frame } = message;
    return { kind: kind === GATE_MESSAGE ? "gate" : "cv", index: subject, value, timeNs: this.timebase.timeOf(frame) };
  }

  dropOutput(): void {
    this.outbox.drop();
  }
}
