import { Additive } from "./additive";
import { BassDrum } from "./bass-drum";
import { Chiptune } from "./chiptune";
import { Chords } from "./chords";
import { Engine } from "./engine";
import { FilteredNoise } from "./filtered-noise";
import { FormantGrain } from "./formant-grain";
import { HiHat } from "./hi-hat";
import { Modal } from "./modal";
import { Particle } from "./particle";
import { PhaseDistortion } from "./phase-distortion";
import { fmBank, SixOpFm } from "./six-op-fm";
import { SnareDrum } from "./snare-drum";
import { Speech } from "./speech";
import { StringEngine } from "./string";
import { StringMachine } from "./string-machine";
import { Swarm } from "./swarm";
import { TwoOpFm } from "./two-op-fm";
import { VirtualAnalog } from "./virtual-analog";
import { VirtualAnalogVcf } from "./virtual-analog-vcf";
import { WaveTerrain } from "./wave-terrain";
import { Waveshaping } from "./waveshaping";
import { Wavetable } from "./wavetable";

/** One of every engine, with the names that presets know them by. */
export class Engines {
  readonly names: string[] = [];
  readonly all: Engine[] = [];

  /** An engine's place here is its number, which presets may also use. */
  constructor(userBank: StaticArray<u8>) {
    this.add("virtual-analog", new VirtualAnalog());
    this.add("waveshaping", new Waveshaping());
    this.add("two-op-fm", new TwoOpFm());
    this.add("formant-grain", new FormantGrain());
    this.add("additive", new Additive());
    this.add("wavetable", new Wavetable());
    this.add("chords", new Chords());
    this.add("virtual-analog-vcf", new VirtualAnalogVcf());
    this.add("phase-distortion", new PhaseDistortion());
    this.add("swarm", new Swarm());
    this.add("filtered-noise", new FilteredNoise());
    this.add("particle", new Particle());
    this.add("string", new StringEngine());
    this.add("modal", new Modal());
    this.add("bass-drum", new BassDrum());
    this.add("snare-drum", new SnareDrum());
    this.add("hi-hat", new HiHat());
    this.add("six-op-fm-1", new SixOpFm(fmBank(1, userBank)));
    this.add("six-op-fm-2", new SixOpFm(fmBank(2, userBank)));
    this.add("six-op-fm-3", new SixOpFm(fmBank(3, userBank)));
    this.add("wave-terrain", new WaveTerrain());
    this.add("string-machine", new StringMachine());
    this.add("chiptune", new Chiptune());
    this.add("speech", new Speech());
  }

  private add(name: string, engine: Engine): void {
    this.names.push(name);
    this.all.push(engine);
  }
}
