import { register } from "./core/factory";
import { DattorroReverb } from "./effects/dattorro-reverb";
import { StagesEnvelope } from "./envelopes/stages-envelope";
import { RipplesSvf } from "./filters/ripples-svf";
import { AudioIn } from "./io/audio-in";
import { Output } from "./io/output";
import { MidiIn } from "./midi/midi-in";
import { LFO } from "./modulators/lfo";
import { Mood } from "./modulators/mood";
import { NoiseSource } from "./oscillators/noise-source";
import { PlaitsOscillator } from "./oscillators/plaits-oscillator";
import { SineOsc } from "./oscillators/sine-osc";
import { Clock } from "./sequencers/clock";
import { PolyDrone } from "./sequencers/poly-drone";
import { ProbabilityGate } from "./sequencers/probability-gate";
import { Quantizer } from "./sequencers/quantizer";
import { TuringMachine } from "./sequencers/turing-machine";
import { Gain } from "./utilities/gain";
import { Mixer } from "./utilities/mixer";
import { SampleAndHold } from "./utilities/sample-and-hold";
import { VCA } from "./utilities/vca";

/** The library, in alphabetical order. */
export function registerModules(): void {
  register<AudioIn>();
  register<Clock>();
  register<DattorroReverb>();
  register<Gain>();
  register<LFO>();
  register<MidiIn>();
  register<Mixer>();
  register<Mood>();
  register<NoiseSource>();
  register<Output>();
  register<PlaitsOscillator>();
  register<PolyDrone>();
  register<ProbabilityGate>();
  register<Quantizer>();
  register<RipplesSvf>();
  register<SampleAndHold>();
  register<SineOsc>();
  register<StagesEnvelope>();
  register<TuringMachine>();
  register<VCA>();
}
