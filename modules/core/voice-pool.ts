import { KEYS, MidiEvent, MidiKind, midi } from "./midi-bus";
import { Voice, VoiceState } from "./voice";

/** In the order of `VOICE_MODES` in src/rack/patch.ts. */
export enum VoiceMode {
  Poly,
  Mono,
  Legato,
}

/** How a pool plays. An edit can change all of it under sounding notes. */
export class Manner {
  mode: VoiceMode = VoiceMode.Mono;
  /** From 1; 0 listens to all. */
  channel: i32 = 0;
  glideSeconds: f32 = 0;
  /** How long a released voice must be silent to be free. */
  tailBlocks: i32 = 0;
}

/** Gives MIDI notes to a fixed set of voices. The mono modes play the first. */
export class VoicePool {
  readonly voices: StaticArray<Voice>;
  /** The index of the voice that was given the latest note. */
  newest: i32 = 0;

  private manner: Manner = new Manner();
  private notes: u32 = 0;
  /** Negative until there has been a note to glide from. */
  private lastPitch: f32 = -1;
  private silencings: u32 = midi().silencings;
  private messages: u32 = midi().messages;

  constructor(count: i32) {
    const voices = new StaticArray<Voice>(count);
    for (let i = 0; i < count; i++) voices[i] = new Voice();
    this.voices = voices;
  }

  adopt(manner: Manner): void {
    this.manner = manner;
    for (let i = 0; i < this.voices.length; i++) this.voices[i].steady = false;
  }

  /** Runs before the voices' modules, once a block. Returns whether any voice woke, fell asleep or was wiped. */
  run(): bool {
    const bus = midi();
    const voices = this.voices;
    const count = voices.length;
    let changed = false;
    if (this.messages === bus.messages) {
      for (let i = 0; i < count; i++) {
        const voice = voices[i];
        if (voice.steady) continue;
        voice.steady = this.advance(voice, i, false);
        if (voice.takeChange()) changed = true;
      }
      return changed;
    }

    for (let i = 0; i < count; i++) this.advance(voices[i], i, this.silencings !== bus.silencings);
    this.silencings = bus.silencings;
    this.messages = bus.messages;
    for (let i = 0; i < bus.eventCount; i++) {
      const event = bus.events[i];
      if (event.kind !== MidiKind.NoteOn || !this.hears(event.channel)) continue;
      if (this.manner.mode === VoiceMode.Poly) this.allocate(event);
      else this.playMono(voices[0], event.key, event.sample);
    }
    for (let i = 0; i < count; i++) {
      voices[i].steady = false;
      if (voices[i].takeChange()) changed = true;
    }
    return changed;
  }

  /** The voices that are held, released but still sounding, or being stolen. */
  get busy(): i32 {
    let count = 0;
    for (let i = 0; i < this.voices.length; i++) count += i32(this.voices[i].state !== VoiceState.Free);
    return count;
  }

  /** Moves a voice on by a block, and returns whether only a message could now change it. */
  private advance(voice: Voice, index: i32, silenced: bool): bool {
    const bus = midi();
    // A mono voice never sleeps, so that its pitch stays up for whatever lies outside the group.
    const sleeps = this.manner.mode === VoiceMode.Poly || index > 0;
    if (voice.state === VoiceState.Free && !voice.wiped && sleeps) return true;
    voice.advance(sleeps ? this.manner.tailBlocks : i32.MAX_VALUE);
    if (voice.state === VoiceState.Free && !sleeps) voice.state = VoiceState.Released;
    if (voice.state === VoiceState.Free) return false;
    if (voice.state === VoiceState.Held && bus.struck[voice.key] !== 0) return !voice.fading && !voice.wiped;
    if (silenced) voice.silence();
    else if (voice.state === VoiceState.Held && (sleeps || !this.fallBack(voice)))
      voice.release(bus.releaseOf(voice.key));
    return false;
  }

  private hears(channel: i32): bool {
    return this.manner.channel === 0 || this.manner.channel === channel + 1;
  }

  /** A free voice is taken first, then the oldest released, then the oldest held. */
  private allocate(event: MidiEvent): void {
    let best = 0;
    for (let i = 0; i < this.voices.length; i++) {
      const voice = this.voices[i];
      // A key struck again, as under the pedal, lets its earlier note ring out.
      if (voice.state === VoiceState.Held && voice.key === event.key) voice.release(event.sample);
      const rival = this.voices[best];
      const older = voice.state === rival.state && voice.state !== VoiceState.Free && voice.order < rival.order;
      if (voice.state < rival.state || older) best = i;
    }
    const voice = this.voices[best];
    const velocity = f32(event.second) / 127;
    const from = this.begin(voice, event.key, true);
    if (voice.state === VoiceState.Free) voice.play(event.key, velocity, from, event.sample, true);
    else voice.steal(event.key, velocity, from);
    this.newest = best;
  }

  /** Mono strikes every note and always glides. Legato does neither for the first note, and only glides to the rest. */
  private playMono(voice: Voice, key: i32, sample: i32): void {
    const legato = this.manner.mode === VoiceMode.Legato;
    const tied = legato && voice.state === VoiceState.Held;
    const velocity = tied ? voice.note.velocity : f32(midi().velocities[key]) / 127;
    const from = this.begin(voice, key, tied || !legato);
    if (voice.fading) voice.steal(key, velocity, from);
    else voice.play(key, velocity, from, sample, !tied);
    this.newest = 0;
  }

  /** Returns a mono voice to the latest key that is still down, if there is one. */
  private fallBack(voice: Voice): bool {
    const bus = midi();
    let latest = -1;
    for (let key = 0; key < KEYS; key++) {
      if (bus.struck[key] > (latest < 0 ? 0 : bus.struck[latest]) && this.hears(key >> 7)) latest = key;
    }
    // A key struck in this very block has its own event to play it.
    for (let i = 0; i < bus.eventCount; i++) {
      if (bus.events[i].kind === MidiKind.NoteOn && bus.events[i].key === latest) return false;
    }
    if (latest >= 0) this.playMono(voice, latest, bus.releaseSample);
    return latest >= 0;
  }

  /** Notes that a voice is about to play a key, and returns the pitch for it to start from. */
  private begin(voice: Voice, key: i32, glides: bool): f32 {
    const pitch = f32(key & 127);
    const from = glides && this.lastPitch >= 0 ? this.lastPitch : pitch;
    this.lastPitch = pitch;
    voice.order = ++this.notes;
    voice.glideSeconds = from === pitch ? 0 : this.manner.glideSeconds;
    return from;
  }
}
