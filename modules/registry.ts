import { register } from "./core/factory";
import { DattorroReverb } from "./effects/dattorro-reverb";
import { AudioIn } from "./io/audio-in";
import { Output } from "./io/output";
import { SineOsc } from "./oscillators/sine-osc";
import { Clock } from "./sequencers/clock";
import { Gain } from "./utilities/gain";
import { SampleAndHold } from "./utilities/sample-and-hold";

/** The library, in alphabetical order. */
export function registerModules(): void {
  register<AudioIn>();
  register<Clock>();
  register<DattorroReverb>();
  register<Gain>();
  register<Output>();
  register<SampleAndHold>();
  register<SineOsc>();
}
