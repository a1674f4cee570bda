// The MIDI that a rack sends. src/engine/midi-output.ts is the receiving side.
import { firstBit } from "../dsp/bits";
import { KEYS, MidiKind } from "./midi-bus";
import { RING_BYTES, Ring } from "./ring";
import { currentFrame } from "./timebase";

export const MIDI_TO_DEVICES = memory.data(RING_BYTES, 64);

/** A claim on a key is the sample of this block at which its note ends, unless it is held beyond. */
const UNCLAIMED: i8 = 0;
const HELD: i8 = 127;

const SENDER = memory.data(4, 4);

export function midiSender(): MidiSender {
  return load<MidiSender>(SENDER);
}

export function startMidiSender(): void {
  store<usize>(SENDER, __pin(changetype<usize>(new MidiSender())));
}

/**
 * Modules claim their notes and the transport anew in every block, and what nobody claims is ended. So nothing is left
 * on when a module is removed, reset or asleep, or when its rack is replaced or muted.
 */
export class MidiSender {
  /** A rack that is muted still runs a trial block now and then, which must start nothing. */
  muted: bool = false;

  private readonly sounding: StaticArray<bool> = new StaticArray<bool>(KEYS);
  private readonly claims: StaticArray<i8> = new StaticArray<i8>(KEYS);
  /** The keys that are sounding, in no order. */
  private readonly keys: StaticArray<i32> = new StaticArray<i32>(KEYS);
  private keyCount: i32 = 0;

  private tick: u32 = 0;
  private starts: bool = false;
  private plays: bool = false;
  private played: bool = false;

  strike(key: i32, velocity: i32, sample: i32): void {
    if (this.muted) return;
    if (this.sounding[key]) this.sendNote(MidiKind.NoteOff, key, 0, sample);
    if (!this.sendNote(MidiKind.NoteOn, key, velocity, sample) || this.sounding[key]) return;
    this.sounding[key] = true;
    this.claims[key] = UNCLAIMED;
    this.keys[this.keyCount++] = key;
  }

  /** Keeps a note on through this block. */
  hold(key: i32): void {
    this.claims[key] = HELD;
  }

  /** Ends a note at a sample, unless another module holds it. */
  release(key: i32, sample: i32): void {
    this.claims[key] = max(this.claims[key], i8(sample));
  }

  /** There is one clock, so the last module to run has it. `tick` is a bit; with `starts`, it is the song's first. */
  clock(tick: u32, starts: bool, plays: bool): void {
    this.tick = tick;
    this.starts = starts;
    this.plays = plays;
  }

  /** After the rack has run. An ending that does not fit into the ring is tried again. */
  finish(): void {
    if (this.muted) this.clock(0, false, false);
    const sample = this.tick ? firstBit(this.tick) : 0;
    if (this.plays && this.starts) this.played = this.send(MidiKind.Start, 0, sample) || this.played;
    else if (this.played && !this.plays) this.played = !this.send(MidiKind.Stop, 0, sample);
    if (this.tick) this.send(MidiKind.Clock, 0, sample);
    this.clock(0, false, false);

    for (let i = this.keyCount - 1; i >= 0; i--) {
      const key = this.keys[i];
      const claim = this.claims[key];
      this.claims[key] = UNCLAIMED;
      if (claim === HELD || !this.sendNote(MidiKind.NoteOff, key, 0, claim)) continue;
      this.sounding[key] = false;
      this.keys[i] = this.keys[--this.keyCount];
    }
  }

  /** Whether a Start has been sent, and no Stop since. */
  get playing(): bool {
    return this.played;
  }

  private sendNote(kind: MidiKind, key: i32, velocity: i32, sample: i32): bool {
    return this.send(kind + (key >> 7), (key & 127) | (velocity << 8), sample);
  }

  private send(status: i32, data: i32, sample: i32): bool {
    return changetype<Ring>(MIDI_TO_DEVICES).push(status, data, 0, u32(currentFrame()) + sample);
  }
}
