// The polyphonic patch of the voice benchmark, which the peers play too.
import { range } from "./harness.mjs";

export const NOTES = range(64).map((n) => 33 + n);
export const CUTOFF_HZ = 2000;
/** RipplesSvf has this Q at this resonance. */
export const [RESONANCE, Q] = [0.7, 3.75];
/** The decay outlasts every run, so no envelope stands still. */
export const ENVELOPE = { attack: 0.01, decay: 30, sustain: 0.25, shape: 0 };
/** Low enough for 64 saws in phase to stay clear of the output's soft clip. */
export const LEVEL = 0.005;

/** `reverbMix` adds a reverb, and `swept` lets each envelope move its filter too. */
export function voiceRack({ reverbMix, swept = false, envelope = ENVELOPE } = {}) {
  const voice = {
    keys: { type: "MidiIn" },
    osc: { type: "SawPulseOsc" },
    filter: { type: "RipplesSvf", params: { base_cutoff: CUTOFF_HZ, base_resonance: RESONANCE } },
    envelope: { type: "StagesEnvelope", params: envelope },
    vca: { type: "VCA" },
  };
  const room = reverbMix === undefined ? undefined : { type: "DattorroReverb", params: { mix: reverbMix } };
  return {
    modules: { ...voice, ...(room && { room }), out: { type: "Output" } },
    voices: { synth: { modules: Object.keys(voice), count: NOTES.length } },
    cables: [
      { from: "keys.pitch", to: "osc.pitch" },
      { from: "keys.gate", to: "envelope.gate" },
      { from: "osc.saw", to: "filter.in" },
      { from: "filter.out", to: "vca.in" },
      { from: "envelope.out", to: "vca.cv" },
      { from: "vca.out", to: room ? "room.in_l" : "out.in_l", attenuation: LEVEL },
      ...(room ? ["l", "r"].map((side) => ({ from: `room.out_${side}`, to: `out.in_${side}` })) : []),
      ...(swept ? [{ from: "envelope.out", to: "filter.cutoff", attenuation: 0.2 }] : []),
    ],
  };
}
