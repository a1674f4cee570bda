import { About, Input, Module, Port, Stepped } from "../core";
import { MIDI_CHANNELS, midi } from "../core/midi-bus";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";

/** It has yet to be read, and so starts where the controller is. */
const UNREAD: f64 = -1;
const ARRIVED: f64 = 1e-5;

export class MidiCC extends Module {
  private readonly cc: Stepped = this.integer("cc", "The controller's number; 1 is the modulation wheel", {
    max: 119,
    initial: 1,
  });
  private readonly channel: Stepped = this.integer("channel", "0 is any; in a voice, its note's channel comes first", {
    max: MIDI_CHANNELS,
  });
  private readonly initial: Input = this.param("initial", "The value until the controller is first heard");
  private readonly smoothing: Input = this.param("smoothing", "Time constant that hides the controller's 128 steps", {
    min: 0.001,
    max: 2,
    initial: 0.01,
    unit: "s",
    taper: "log",
  });
  private readonly out: Port = this.cvOut("out", "The controller's value");

  private value: f64 = UNREAD;

  about(): About {
    return { family: "midi", summary: "A knob, wheel or pedal of a MIDI controller." };
  }

  protected reset(): void {
    this.value = UNREAD;
  }

  process(): void {
    const voice = this.groupVoice;
    const goal = f64(this.read());
    // A voice that wakes for a note has missed what the controller did meanwhile.
    const woken = voice !== null && voice.strikes !== 0;
    const from = this.value < 0 || woken ? goal : this.value;
    const share = f64(BLOCK_SIZE) / (f64(BLOCK_SIZE) + f64(this.smoothing.value * sampleRate));
    this.value = abs(goal - from) < ARRIVED ? goal : from + (goal - from) * share;
    this.out.ramp(f32(from), f32(this.value));
  }

  private read(): f32 {
    const bus = midi();
    const voice = this.groupVoice;
    const cc = this.cc.index;
    let channel = this.channel.index - 1;
    if (channel < 0 && voice !== null && bus.controllersHeard[(voice.note.key & ~127) + cc])
      channel = voice.note.key >> 7;
    if (channel < 0) channel = bus.controllerChannels[cc];
    const key = channel * 128 + cc;
    return bus.controllersHeard[key] ? f32(bus.controllers[key]) / 127 : this.initial.value;
  }
}
