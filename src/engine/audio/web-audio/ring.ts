// What lies between the audio thread and the AudioWorklet: a ring of slots, each one render quantum of both directions.
import { type Device, STALL_MS, type Surroundings, type Transfer } from "../device.js";

export const QUANTUM_FRAMES = 128;
const SLOT_SAMPLES = 2 * QUANTUM_FRAMES;
const SLOT_BYTES = 4 * SLOT_SAMPLES;

/** The words at the start: how many slots await playing, and how often the worklet found none. */
const FILLED = 0;
const UNDERRUNS = 1;
const HEADER_BYTES = 8;

export interface RingHandover extends Transfer {
  readonly backend: "web-audio";
  readonly ring: SharedArrayBuffer;
}

export function newRing(slots: number): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + 2 * slots * SLOT_BYTES);
}

/** Where each slot's playback starts. Its capture follows. */
function slotOffsets(ring: SharedArrayBuffer): number[] {
  const length = (ring.byteLength - HEADER_BYTES) / (2 * SLOT_BYTES);
  return Array.from({ length }, (_, slot) => HEADER_BYTES + 2 * slot * SLOT_BYTES);
}

/** The audio thread's end. It takes the input out of a free slot, and puts its output in. */
export class RingDevice implements Device {
  private readonly words: Int32Array;
  private readonly slots: { playback: Uint8Array; capture: Uint8Array }[];
  private readonly playback: Uint8Array;
  private next = 0;

  constructor(
    { ring }: RingHandover,
    private readonly around: Surroundings,
  ) {
    this.words = new Int32Array(ring, 0, 2);
    this.slots = slotOffsets(ring).map((offset) => ({
      playback: new Uint8Array(ring, offset, SLOT_BYTES),
      capture: new Uint8Array(ring, offset + SLOT_BYTES, SLOT_BYTES),
    }));
    this.playback = around.playback.subarray(0, SLOT_BYTES);
    // It starts full of silence, so that from the first period on each is computed a whole ring before it is heard.
    Atomics.store(this.words, FILLED, this.slots.length);
    Atomics.store(this.words, UNDERRUNS, 0);
  }

  receive(): boolean {
    const { words, slots } = this;
    while (Atomics.load(words, FILLED) === slots.length) {
      if (Atomics.wait(words, FILLED, slots.length, STALL_MS) === "timed-out") return false;
    }
    if (Atomics.exchange(words, UNDERRUNS, 0) > 0) this.around.signals.countXrun();
    const slot = slots[this.next];
    if (slot) this.around.capture.set(slot.capture);
    return true;
  }

  send(): boolean {
    this.slots[this.next]?.playback.set(this.playback);
    this.next = (this.next + 1) % this.slots.length;
    Atomics.add(this.words, FILLED, 1);
    return true;
  }
}

/** The worklet's end. */
export class RingPlayer {
  private readonly words: Int32Array;
  private readonly slots: Float32Array[];
  private next = 0;

  constructor(ring: SharedArrayBuffer) {
    this.words = new Int32Array(ring, 0, 2);
    this.slots = slotOffsets(ring).map((offset) => new Float32Array(ring, offset, 2 * SLOT_SAMPLES));
  }

  /** Plays one slot and records into it. `input` may have no channels, or one for both sides. */
  exchange(input: readonly Float32Array[], output: readonly Float32Array[]): void {
    const slot = this.slots[this.next];
    if (!slot || Atomics.load(this.words, FILLED) === 0) {
      for (const channel of output) channel.fill(0);
      Atomics.store(this.words, UNDERRUNS, 1);
      return;
    }
    for (let c = 0; c < 2; c++) {
      const [from, to] = [input[c] ?? input[0], output[c]];
      for (let i = 0; i < QUANTUM_FRAMES; i++) {
        if (to) to[i] = slot[2 * i + c] as number;
        slot[SLOT_SAMPLES + 2 * i + c] = from?.[i] ?? 0;
      }
    }
    this.next = (this.next + 1) % this.slots.length;
    Atomics.sub(this.words, FILLED, 1);
    Atomics.notify(this.words, FILLED);
  }
}
