import { About, Input, Port, TriggerOut } from "../core";
import { midi } from "../core/midi-bus";
import { Voice } from "../core/voice";
import { firstBit } from "../dsp/bits";
import { clamp, lesser } from "../dsp/math";
import { BLOCK_SIZE, samplePeriod } from "../dsp/rate";
import { KeyedModule } from "./keyed-module";

/** Hides the 128 steps of a wheel or of pressure. */
const SMOOTHING_SECONDS: f32 = 0.005;
/** The block of a change, one that ends its trigger and ramps, and one that levels the outputs. */
const SETTLING_BLOCKS: i32 = 3;

export class MidiIn extends KeyedModule {
  private readonly bendRange: Input = this.param("bend_range", "How far the wheel bends the pitch", {
    max: 48,
    initial: 2,
    unit: "st",
    taper: "square",
  });
  private readonly pitchOut: Port = this.cvOut("pitch", "The note, with glide and bend", { max: 127, unit: "note" });
  private readonly gate: Port = this.gateOut("gate", "High while the key or the sustain pedal is down");
  private readonly trigger: TriggerOut = this.triggerOut("trigger", "Fires as the key is struck");
  private readonly velocityOut: Port = this.cvOut("velocity", "How hard it was struck");
  private readonly bendOut: Port = this.cvOut("bend", "The pitch wheel of the note's channel", { min: -1 });
  private readonly aftertouchOut: Port = this.cvOut("aftertouch", "Pressure on the key, or on its channel");
  private readonly randomOut: Port = this.cvOut("random", "A new random value for each note", { min: -1 });

  private target: f32 = 0;
  /** How far the glide still is from the target, and how much of that it covers in a block. */
  private away: f32 = 0;
  private glideStep: f32 = 0;
  private bend: f32 = 0;
  private pitch: f32 = 0;
  private velocity: f32 = 0;
  private aftertouch: f32 = 0;
  private chance: f32 = 0;
  private gateBits: u32 = 0;
  private stillBlocks: i32 = 0;

  about(): About {
    return {
      family: "midi",
      summary: "Notes from MIDI: one at a time by itself, or each voice's own in a voice group.",
    };
  }

  protected reset(): void {
    this.target = 60;
    this.pitch = 60;
    this.away = 0;
    this.glideStep = 0;
    this.bend = 0;
    this.velocity = 0;
    this.aftertouch = 0;
    this.chance = 0;
  }

  @inline process(): void {
    const voice = this.followVoice();
    if (voice.steady && this.calm) if (this.gate.held) return;
    this.follow(voice);
  }

  private follow(voice: Voice): void {
    const bus = midi();
    const key = voice.note.key;
    const bend = bus.bends[key >> 7];
    const pressure = f32(max(bus.keyPressures[key], bus.pressures[key >> 7])) / 127;

    // A held note, which is most of the time, leaves the outputs as they are.
    const moved = bend !== this.bend || pressure !== this.aftertouch || this.away !== 0 || this.bendRange.patched;
    const stirred = moved || !this.calm || voice.changes !== 0 || voice.gate !== this.gateBits;
    this.gateBits = voice.gate;
    if (stirred) this.stillBlocks = 0;
    if (this.stillBlocks === SETTLING_BLOCKS) {
      this.pitchOut.hold();
      this.gate.hold();
      return;
    }
    this.stillBlocks++;
    this.pitchOut.held = 0;
    this.gate.held = 0;

    const start = firstBit(voice.changes);
    const pitchBefore = this.pitch;
    const velocityBefore = this.velocity;
    const chanceBefore = this.chance;
    if (voice.changes) this.takeNote(voice, bend, pressure);

    const follow = lesser(1, (f32(BLOCK_SIZE) * samplePeriod) / SMOOTHING_SECONDS);
    this.bend = approach(this.bendOut, this.bend, bend, follow);
    this.aftertouch = approach(this.aftertouchOut, this.aftertouch, pressure, follow);

    const from = this.pitch;
    this.away -= clamp(this.away, -this.glideStep, this.glideStep);
    this.pitch = this.pitchNow();
    this.pitchOut.ramp(from, this.pitch);
    if (this.velocityOut.patched) this.velocityOut.fill(this.velocity);
    if (this.randomOut.patched) this.randomOut.fill(this.chance);
    for (let i = 0; i < start && voice.changes; i++) {
      this.pitchOut[i] = pitchBefore;
      this.velocityOut[i] = velocityBefore;
      this.randomOut[i] = chanceBefore;
    }
    this.gate.setBits(voice.gate);
    if (this.trigger.patched) this.trigger.fire(voice.strikes);
  }

  private pitchNow(): f32 {
    return clamp(this.target + this.away + this.bend * this.bendRange.value, 0, 127);
  }

  private takeNote(voice: Voice, bend: f32, pressure: f32): void {
    const note = voice.note;
    // A glide that is interrupted goes on from where it has got to.
    const from = note.glideFrom + (note.glideFrom === this.target ? this.away : 0);
    this.target = f32(note.key & 127);
    this.away = voice.glideSeconds > 0 ? from - this.target : 0;
    this.glideStep =
      voice.glideSeconds > 0 ? (abs(this.away) * f32(BLOCK_SIZE) * samplePeriod) / voice.glideSeconds : 0;
    this.velocity = note.velocity;
    if (voice.strikes) {
      this.chance = this.random.bipolar();
      this.bend = bend;
      this.aftertouch = pressure;
    }
    this.pitch = this.pitchNow();
  }
}

/** Moves a share of the way to the target, writes that to the output, and returns where it got to. */
function approach(out: Port, from: f32, target: f32, share: f32): f32 {
  const to = abs(target - from) < 1e-5 ? target : from + (target - from) * share;
  if (out.patched) out.ramp(from, to);
  return to;
}
