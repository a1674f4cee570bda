// What MIDI has said so far, and what it says in this block. src/engine/midi-input.ts is the sending side.
import { BLOCK_SIZE } from "../dsp/rate";
import { ClockFollower } from "./midi-clock";
import { RING_BYTES, Ring } from "./ring";
import { samplesUntil } from "./timebase";

/** One ring for each thread that sends: the MIDI devices' and the control thread. */
export const MIDI_FROM_DEVICES = memory.data(RING_BYTES, 64);
export const MIDI_FROM_CONTROL = memory.data(RING_BYTES, 64);

export const MIDI_CHANNELS: i32 = 16;
/** A key is a channel, from 0, times 128 plus a note. Controllers are numbered in the same way. */
export const KEYS: i32 = MIDI_CHANNELS * 128;

export enum MidiKind {
  NoteOff = 0x80,
  NoteOn = 0x90,
  KeyPressure = 0xa0,
  Controller = 0xb0,
  ChannelPressure = 0xd0,
  Bend = 0xe0,
  SongPosition = 0xf2,
  Clock = 0xf8,
  Start = 0xfa,
  Continue = 0xfb,
  Stop = 0xfc,
}

const MOD_WHEEL: i32 = 1;
const SUSTAIN_PEDAL: i32 = 64;
const ALL_SOUND_OFF: i32 = 120;
const RESET_CONTROLLERS: i32 = 121;
/** This and every controller above it ends all notes. */
const ALL_NOTES_OFF: i32 = 123;

/** More than this in one block wait for the next. */
const MOST_EVENTS: i32 = 128;

export class MidiEvent {
  sample: i32 = 0;
  /** A note-on with no velocity is given as a note-off. */
  kind: MidiKind = MidiKind.NoteOff;
  channel: i32 = 0;
  first: i32 = 0;
  second: i32 = 0;

  get key(): i32 {
    return this.channel * 128 + this.first;
  }
}

function makeEvents(): StaticArray<MidiEvent> {
  const events = new StaticArray<MidiEvent>(MOST_EVENTS);
  for (let i = 0; i < MOST_EVENTS; i++) events[i] = new MidiEvent();
  return events;
}

const BUS = memory.data(4, 4);

export function midi(): MidiBus {
  return load<MidiBus>(BUS);
}

export function startMidi(): void {
  store<usize>(BUS, __pin(changetype<usize>(new MidiBus())));
}

/**
 * It outlives every rack. Voices end when their key no longer sounds here, and not upon an event, so no note can
 * stick because its note-off came while a preset was changing or the rack was resting.
 */
export class MidiBus {
  readonly events: StaticArray<MidiEvent> = makeEvents();
  eventCount: i32 = 0;
  /** Counts every message. While it stands still, so does all that the bus holds but its clock. */
  messages: u32 = 0;
  /** Where in this block a key last stopped sounding. */
  releaseSample: i32 = 0;
  /** Counts the "all sound off" messages, upon which voices fall silent without their release. */
  silencings: u32 = 0;

  /** By key: 0 while it does not sound, and otherwise greater the later it was struck. */
  readonly struck: StaticArray<u32> = new StaticArray<u32>(KEYS);
  /** The same, but kept after the key has stopped sounding. */
  readonly lastStruck: StaticArray<u32> = new StaticArray<u32>(KEYS);
  /** By key or controller, from 0 to 127. */
  readonly velocities: StaticArray<u8> = new StaticArray<u8>(KEYS);
  readonly keyPressures: StaticArray<u8> = new StaticArray<u8>(KEYS);
  readonly controllers: StaticArray<u8> = new StaticArray<u8>(KEYS);
  readonly controllersHeard: StaticArray<bool> = new StaticArray<bool>(KEYS);
  /** By a controller's number, the channel on which it was last heard. */
  readonly controllerChannels: StaticArray<u8> = new StaticArray<u8>(128);
  /** By channel: from 0 to 127, and from -1 to 1. */
  readonly pressures: StaticArray<u8> = new StaticArray<u8>(MIDI_CHANNELS);
  readonly bends: StaticArray<f32> = new StaticArray<f32>(MIDI_CHANNELS);
  readonly clock: ClockFollower = new ClockFollower();

  /** Whether a finger is on the key, as opposed to the pedal holding it. */
  private readonly down: StaticArray<bool> = new StaticArray<bool>(KEYS);
  private strikes: u32 = 0;

  /** Takes the messages that are due in this block. */
  receive(): void {
    this.eventCount = 0;
    this.releaseSample = 0;
    this.drain(changetype<Ring>(MIDI_FROM_DEVICES));
    this.drain(changetype<Ring>(MIDI_FROM_CONTROL));
    this.clock.advance();
  }

  /** Where in this block a key stopped sounding. */
  releaseOf(key: i32): i32 {
    for (let i = 0; i < this.eventCount; i++) {
      if (this.events[i].kind === MidiKind.NoteOff && this.events[i].key === key) return this.events[i].sample;
    }
    return this.releaseSample;
  }

  private drain(ring: Ring): void {
    for (let message = ring.peek(); message && this.eventCount < MOST_EVENTS; message = ring.peek()) {
      const sample = samplesUntil(message.frame);
      if (sample >= BLOCK_SIZE) return;
      const event = this.events[this.eventCount++];
      const status = message.kind;
      event.sample = max(0, sample);
      event.kind = status < 0xf0 ? status & 0xf0 : status;
      event.channel = status < 0xf0 ? status & 0x0f : 0;
      event.first = message.subject & 0x7f;
      event.second = (message.subject >> 8) & 0x7f;
      if (event.kind === MidiKind.NoteOn && event.second === 0) event.kind = MidiKind.NoteOff;
      ring.drop();
      this.messages++;
      this.note(event);
    }
  }

  private note(event: MidiEvent): void {
    const key = event.key;
    switch (event.kind) {
      case MidiKind.NoteOn:
        this.down[key] = true;
        this.struck[key] = ++this.strikes;
        this.lastStruck[key] = this.strikes;
        this.velocities[key] = u8(event.second);
        this.keyPressures[key] = 0;
        break;
      case MidiKind.NoteOff:
        this.down[key] = false;
        this.releaseUnlessHeld(key, event.sample);
        break;
      case MidiKind.KeyPressure:
        this.keyPressures[key] = u8(event.second);
        break;
      case MidiKind.Controller:
        this.control(event);
        break;
      case MidiKind.ChannelPressure:
        this.pressures[event.channel] = u8(event.first);
        break;
      case MidiKind.Bend: {
        const steps = (event.second << 7) + event.first - 8192;
        this.bends[event.channel] = f32(steps) / (steps < 0 ? 8192 : 8191);
        break;
      }
      case MidiKind.Clock:
        this.clock.hearTick(event.sample);
        break;
      case MidiKind.SongPosition:
        this.clock.locate((event.second << 7) + event.first);
        break;
      case MidiKind.Start:
      case MidiKind.Continue:
      case MidiKind.Stop:
        if (event.kind === MidiKind.Start) this.clock.locate(0);
        this.clock.setStarted(event.kind !== MidiKind.Stop);
        break;
    }
  }

  private control(event: MidiEvent): void {
    const number = event.first;
    const lowest = event.channel * 128;
    this.controllers[event.key] = u8(event.second);
    this.controllersHeard[event.key] = true;
    this.controllerChannels[number] = u8(event.channel);
    if (number !== SUSTAIN_PEDAL && number !== ALL_SOUND_OFF && number !== RESET_CONTROLLERS && number < ALL_NOTES_OFF)
      return;

    if (number === RESET_CONTROLLERS) {
      this.controllers[lowest + MOD_WHEEL] = 0;
      this.bends[event.channel] = 0;
      this.pressures[event.channel] = 0;
    }
    if (number === ALL_SOUND_OFF) this.silencings++;
    // Players send these to end a stuck note, so they lift the pedal too.
    if (number !== SUSTAIN_PEDAL) this.controllers[lowest + SUSTAIN_PEDAL] = 0;
    for (let key = lowest; key < lowest + 128; key++) {
      if (number === ALL_SOUND_OFF || number >= ALL_NOTES_OFF) this.down[key] = false;
      this.releaseUnlessHeld(key, event.sample);
    }
  }

  private releaseUnlessHeld(key: i32, sample: i32): void {
    if (this.struck[key] === 0 || this.down[key] || this.controllers[(key & ~127) + SUSTAIN_PEDAL] >= 64) return;
    this.struck[key] = 0;
    this.releaseSample = sample;
  }
}
