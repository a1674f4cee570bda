import { About, Port, State, Stepped } from "../core";
import { KEYS, MidiKind, midi } from "../core/midi-bus";
import { KeyedModule, passedGate, writeStep } from "./keyed-module";

const MOST_SWITCHES: i32 = 16;

export class Keyswitch extends KeyedModule {
  private readonly lowKey: Stepped = this.integer("low_key", "The first switch", {
    max: 127,
    initial: 24,
    unit: "note",
  });
  private readonly count: Stepped = this.integer("count", "How many keys are switches", {
    min: 2,
    max: MOST_SWITCHES,
    initial: 4,
  });
  private readonly out: Port = this.cvOut("out", "From 0 for the first switch to 1 for the last");
  private readonly indexOut: Port = this.cvOut("index", "The switch's number from 0, for a choice", {
    max: MOST_SWITCHES - 1,
  });
  private readonly gate: Port = this.gateOut(
    "gate",
    "The gate of every note but the switches, so that they stay silent",
  );

  private readonly selected: State<i32> = this.state<i32>("selected", { max: MOST_SWITCHES - 1 });
  private playable: bool = true;

  about(): About {
    return {
      family: "midi",
      summary: "Makes a few keys choose how the others sound. In a voice, a note keeps the choice that it began with.",
    };
  }

  protected reset(): void {
    this.playable = true;
  }

  process(): void {
    const voice = this.followVoice();
    const last = this.count.index - 1;
    const before = min(this.selected.value, last);
    // A voice sleeps through the switch being struck, so it has to look back.
    const changes = this.groupVoice ? voice.changes : this.switchStrikes();
    if (changes) this.selectLatest();
    const after = min(this.selected.value, last);
    writeStep(this.out, f32(before) / f32(last), f32(after) / f32(last), changes);
    writeStep(this.indexOut, f32(before), f32(after), changes);

    const wasPlayable = this.playable;
    if (voice.changes) this.playable = !this.isSwitch(voice.note.key & 127);
    if (this.gate.patched) this.gate.setBits(passedGate(voice, wasPlayable, this.playable));
  }

  private isSwitch(note: i32): bool {
    return u32(note - this.lowKey.index) < u32(this.count.index);
  }

  private switchStrikes(): u32 {
    const bus = midi();
    let strikes: u32 = 0;
    for (let i = 0; i < bus.eventCount; i++) {
      const event = bus.events[i];
      if (event.kind === MidiKind.NoteOn && this.isSwitch(event.first)) strikes |= 1 << event.sample;
    }
    return strikes;
  }

  private selectLatest(): void {
    const lastStruck = midi().lastStruck;
    const low = this.lowKey.index;
    let latest: u32 = 0;
    for (let note = low; note < min(128, low + this.count.index); note++) {
      for (let key = note; key < KEYS; key += 128) {
        if (lastStruck[key] <= latest) continue;
        latest = lastStruck[key];
        this.selected.value = note - low;
      }
    }
  }
}
