import { About, Input, Port, Stepped } from "../core";
import { clamp } from "../dsp/math";
import { KeyedModule, passedGate, writeStep } from "./keyed-module";

export class KeyZone extends KeyedModule {
  private readonly lowKey: Stepped = this.integer("low_key", "The lowest key", { max: 127, initial: 21, unit: "note" });
  private readonly highKey: Stepped = this.integer("high_key", "The highest key", {
    max: 127,
    initial: 108,
    unit: "note",
  });
  private readonly lowVelocity: Input = this.param("low_velocity", "The softest touch");
  private readonly highVelocity: Input = this.param("high_velocity", "The hardest touch", { initial: 1 });
  private readonly keyOut: Port = this.cvOut("key", "From 0 at `low_key` to 1 at `high_key`");
  private readonly velocityOut: Port = this.cvOut("velocity", "From 0 at `low_velocity` to 1 at `high_velocity`");
  private readonly insideOut: Port = this.cvOut("inside", "1 for a note within both ranges, and otherwise 0");
  private readonly gate: Port = this.gateOut("gate", "The gate of the notes within both ranges, for splits and layers");

  /** Each is fixed as a note begins. */
  private key: f32 = 0;
  private velocity: f32 = 0;
  private inside: bool = false;
  /** It may have been added under a note that is already sounding. */
  private placed: bool = false;

  about(): About {
    return { family: "midi", summary: "Tells where a note lies within a range of keys and a range of velocities." };
  }

  protected reset(): void {
    this.key = 0;
    this.velocity = 0;
    this.inside = false;
    this.placed = false;
  }

  process(): void {
    const voice = this.followVoice();
    const keyBefore = this.key;
    const velocityBefore = this.velocity;
    const wasInside = this.inside;
    if (voice.changes || (!this.placed && voice.gate)) {
      const key = shareOf(f32(voice.note.key & 127), this.lowKey.value, this.highKey.value);
      const velocity = shareOf(voice.note.velocity, this.lowVelocity.value, this.highVelocity.value);
      this.key = clamp(key, 0, 1);
      this.velocity = clamp(velocity, 0, 1);
      this.inside = this.key === key && this.velocity === velocity;
      this.placed = true;
    }
    writeStep(this.keyOut, keyBefore, this.key, voice.changes);
    writeStep(this.velocityOut, velocityBefore, this.velocity, voice.changes);
    writeStep(this.insideOut, f32(wasInside), f32(this.inside), voice.changes);
    if (this.gate.patched) this.gate.setBits(passedGate(voice, wasInside, this.inside));
  }
}

/** From 0 to 1 within the range, which may run downwards or have no width, and beyond those outside it. */
function shareOf(value: f32, low: f32, high: f32): f32 {
  if (low !== high) return (value - low) / (high - low);
  return value === low ? 1 : copysign<f32>(2, value - low);
}
