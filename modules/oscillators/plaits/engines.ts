import { Engine } from "./engine";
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
  }

  private add(name: string, engine: Engine): void {
    this.names.push(name);
    this.all.push(engine);
  }
}
