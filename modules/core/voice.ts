import { ALL_SAMPLES, bitAt, bitsFrom } from "../dsp/bits";
import { Fader } from "../dsp/fader";
import { BLOCK_SIZE, blocksIn } from "../dsp/rate";

/** In the order in which they are taken for a new note. */
export enum VoiceState {
  Free,
  Released,
  Held,
}

/** Short enough that the note which is waiting is not heard to be late. */
const STEAL_SECONDS: f32 = 0.003;

/** A note: a key of the MIDI bus, how hard it was struck from 0 to 1, and the pitch that it glides from. */
export class Note {
  key: i32 = 60;
  velocity: f32 = 0;
  glideFrom: f32 = 60;

  become(key: i32, velocity: f32, glideFrom: f32): void {
    this.key = key;
    this.velocity = velocity;
    this.glideFrom = glideFrom;
  }
}

/** One copy of a group of modules, and the note that it plays. The masks are of this block's samples. */
export class Voice {
  state: VoiceState = VoiceState.Free;
  /** Greater the later its note was struck. */
  order: u32 = 0;
  readonly note: Note = new Note();
  glideSeconds: f32 = 0;

  gate: u32 = 0;
  /** Where the gate is struck, and where the note changes, which in legato happens without a strike. */
  strikes: u32 = 0;
  changes: u32 = 0;
  /** Its modules are to forget the note before, which has been faded out. */
  wiped: bool = false;
  /** Nothing about it or its key has changed since the last block, nor will until the next MIDI message. */
  steady: bool = false;
  /** Set by whatever hears it. */
  heard: bool = false;

  readonly fade: Fader = new Fader(1);
  fading: bool = false;
  /** What it plays once the fade is over, if it is `Held`. */
  private readonly next: Note = new Note();
  private wasOpen: bool = false;
  private wasFree: bool = true;
  private quietBlocks: i32 = 0;

  /** The key that holds it, which is the new one from the moment that it is stolen. */
  get key(): i32 {
    return this.fading ? this.next.key : this.note.key;
  }

  /** Starts a block. A released voice is free once it has not been heard for `tailBlocks`. */
  advance(tailBlocks: i32): void {
    this.wasOpen = bitAt(this.gate, BLOCK_SIZE - 1);
    this.gate = this.wasOpen ? ALL_SAMPLES : 0;
    this.strikes = 0;
    this.changes = 0;
    this.wiped = false;
    this.quietBlocks = this.heard || this.state === VoiceState.Held ? 0 : this.quietBlocks + 1;
    this.heard = false;
    if (this.fading) this.advanceFade();
    else if (this.quietBlocks > tailBlocks) this.state = VoiceState.Free;
  }

  /** Whether it is wiped, or has woken or fallen asleep since this was last asked. */
  takeChange(): bool {
    const wasFree = this.wasFree;
    this.wasFree = this.state === VoiceState.Free;
    return this.wiped || this.wasFree !== wasFree;
  }

  /** Plays a note from a sample on. Without `strike` an open gate stays open. */
  play(key: i32, velocity: f32, glideFrom: f32, sample: i32, strike: bool): void {
    let start = sample;
    if (strike && (sample === 0 ? this.wasOpen : bitAt(this.gate, sample - 1))) {
      // The gate must be seen to close first.
      start = max(1, sample);
      this.gate &= ~(1 << (start - 1));
    }
    this.state = VoiceState.Held;
    this.note.become(key, velocity, glideFrom);
    this.gate |= bitsFrom(start);
    this.changes = 1 << start;
    if (strike) this.strikes = 1 << start;
  }

  /** Fades out what it is playing, and then plays this. */
  steal(key: i32, velocity: f32, glideFrom: f32): void {
    this.silence();
    this.state = VoiceState.Held;
    this.next.become(key, velocity, glideFrom);
  }

  /** A note that has only just begun keeps its gate to the end of the block, so the shortest is still played. */
  release(sample: i32): void {
    if (this.fading || this.strikes) return;
    this.state = VoiceState.Released;
    this.gate &= ~bitsFrom(sample);
  }

  /** Fades out and becomes free. */
  silence(): void {
    this.state = VoiceState.Released;
    if (this.fading) return;
    this.fading = true;
    this.fade.moveTo(0, blocksIn(STEAL_SECONDS));
    this.fade.advance();
  }

  private advanceFade(): void {
    if (this.fade.moving) {
      this.fade.advance();
      return;
    }
    this.fading = false;
    this.fade.moveTo(1, 0);
    this.wiped = true;
    this.gate = 0;
    this.wasOpen = false;
    if (this.state === VoiceState.Held) this.play(this.next.key, this.next.velocity, this.next.glideFrom, 0, true);
    else this.state = VoiceState.Free;
  }
}
