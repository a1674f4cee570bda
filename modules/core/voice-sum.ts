import { About, Module } from "./module";
import { Port } from "./ports";
import { VoiceState } from "./voice";
import { VoicePool } from "./voice-pool";

/** -90 dB: a voice below this at every output that leaves its group has died away. */
const SILENCE: f32 = 3e-5;

/** Adds up one output of every voice, where it leaves their group. The planner makes these; presets never name one. */
export class VoiceSum extends Module {
  /** One a voice. */
  readonly sources: Port[] = [];
  pool: VoicePool | null = null;
  /** Gates are OR-ed instead. */
  isGate: bool = false;
  /** Whether a signal here keeps its voice awake. A pitch or a velocity, which never dies away, does not. */
  keepsAwake: bool = false;

  private readonly out: Port = this.audioOut("out", "The sum");

  about(): About {
    return {};
  }

  process(): void {
    const out = this.out;
    const voices = changetype<VoicePool>(this.pool).voices;
    const sources = this.sources;
    const keepsAwake = this.keepsAwake;
    out.fill(0);
    for (let i = 0, count = voices.length; i < count; i++) {
      const voice = voices[i];
      const state = voice.state;
      if (state === VoiceState.Free) continue;
      const source = sources[i];
      if (this.isGate) out.raiseTo(source, 1);
      else if (u32(voice.fading) & u32(keepsAwake)) out.addProduct(source, voice.fade);
      else out.addWhole(source);
      if (state === VoiceState.Released) if (keepsAwake && source.peak > SILENCE) voice.heard = true;
    }
  }
}
