import { register } from "./core/factory";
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
  register<Gain>();
  register<Output>();
  register<SampleAndHold>();
  register<SineOsc>();
}
