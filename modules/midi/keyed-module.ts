import { Module, Port } from "../core";
import { Voice } from "../core/voice";
import { VoicePool } from "../core/voice-pool";
import { firstBit } from "../dsp/bits";

/** A module that follows a note: its voice's in a voice group, and otherwise the latest that is down. */
export abstract class KeyedModule extends Module {
  private readonly solo: VoicePool = new VoicePool(1);

  /** Call it exactly once a block. */
  @inline protected followVoice(): Voice {
    const grouped = this.groupVoice;
    if (grouped) return grouped;
    this.solo.run();
    return this.solo.voices[0];
  }
}

/** Writes a value that may have stepped in this block, at the first of `changes`. */
export function writeStep(out: Port, before: f32, after: f32, changes: u32): void {
  if (!out.patched) return;
  out.fill(after);
  if (changes) for (let i = 0; i < firstBit(changes); i++) out[i] = before;
}

/** The part of a voice's gate that belongs to notes which are let through: the one before a change, and the one after. */
export function passedGate(voice: Voice, before: bool, after: bool): u32 {
  const earlier: u32 = voice.changes ? voice.changes - 1 : 0;
  return voice.gate & ((before ? earlier : 0) | (after ? ~earlier : 0));
}
