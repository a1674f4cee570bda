import { BassDrum } from "./bass-drum";
import { Engine } from "./engine";
import { FilteredNoise } from "./filtered-noise";
import { HiHat } from "./hi-hat";
import { Modal } from "./modal";
import { Particle } from "./particle";
import { factoryBank } from "./six-op/factory-banks";
import { SixOpFm } from "./six-op-fm";
import { SnareDrum } from "./snare-drum";
import { Speech } from "./speech";
import { StringEngine } from "./string";
import { Swarm } from "./swarm";
import { VirtualAnalog } from "./virtual-analog";
import { VirtualAnalogVcf } from "./virtual-analog-vcf";

/** One of every engine, with the names that presets know them by. */
export class Engines {
  readonly names: string[] = [];
  readonly all: Engine[] = [];

  /** An engine's place here is its number, which presets may also use. */
  constructor() {
    this.add("virtual-analog", new VirtualAnalog());
    this.add("virtual-analog-vcf", new VirtualAnalogVcf());
    this.add("swarm", new Swarm());
    this.add("filtered-noise", new FilteredNoise());
    this.add("particle", new Particle());
    this.add("string", new StringEngine());
    this.add("modal", new Modal());
    this.add("bass-drum", new BassDrum());
    this.add("snare-drum", new SnareDrum());
    this.add("hi-hat", new HiHat());
    this.add("six-op-fm-1", new SixOpFm(factoryBank(1)));
    this.add("six-op-fm-2", new SixOpFm(factoryBank(2)));
    this.add("six-op-fm-3", new SixOpFm(factoryBank(3)));
    this.add("speech", new Speech());
  }

  private add(name: string, engine: Engine): void {
    this.names.push(name);
    this.all.push(engine);
  }
}
