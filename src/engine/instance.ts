import { isDeepStrictEqual } from "node:util";
import type { PortSpec } from "../rack/module-spec.js";
import type { RackModule } from "../rack/patch.js";
import { moduleLibrary } from "./catalog.js";
import type { Declarations } from "./declarations.js";
import type { ControlExports, Pointer } from "./dsp.js";
import type { Orders } from "./orders.js";

export interface Workshop {
  readonly dsp: ControlExports;
  readonly declarations: Declarations;
  readonly orders: Orders;
}

/** FNV-1a. A module's randomness depends on nothing else, so adding one changes no other's melody. */
function moduleSeed(seed: number, id: string): number {
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(`${seed}/${id}`)) hash = Math.imul(hash ^ byte, 0x01000193);
  return hash >>> 0;
}

/** A module that has been constructed in the engine's memory. The plans that hold it keep it alive. */
export class Instance {
  readonly pointer: Pointer;
  /** Once the audio thread can see it, it is changed by orders only. */
  published = false;

  constructor(
    private readonly workshop: Workshop,
    readonly id: string,
    public module: RackModule,
    private readonly seed: number,
    /** How many harmonics its spectra must hold: see modules/core/spectral-module.ts. */
    readonly room = 0,
  ) {
    const { dsp, declarations } = workshop;
    const { spec, config, state } = module;
    declarations.provide({ ...config, "#room": room });
    this.pointer = dsp.newModule(moduleLibrary().findIndex(({ type }) => type === spec.type));
    for (const [index, input] of spec.inputs.entries()) {
      dsp.presetInput(this.pointer, index, module.params[input.name] ?? input.default);
    }
    this.restart();
    for (const [index, cell] of spec.state.entries()) {
      const saved = state[cell.name];
      if (saved !== undefined) dsp.writeCell(this.pointer, index, saved);
    }
  }

  get type(): string {
    return this.module.spec.type;
  }

  get inputs(): readonly PortSpec[] {
    return this.module.spec.inputs;
  }

  get isSink(): boolean {
    return this.module.spec.outputs.length === 0;
  }

  /** Resets it in place. The audio thread must not be running it. */
  restart(): void {
    this.workshop.dsp.restartModule(this.pointer, moduleSeed(this.seed, this.id));
  }

  /** Whether it can carry on as this module, with no more than new values. */
  canBecome(module: RackModule, seed: number): boolean {
    const mine = this.module;
    if (module === mine) return seed === this.seed;
    return seed === this.seed && module.spec.type === mine.spec.type && isDeepStrictEqual(module.config, mine.config);
  }

  become(module: RackModule): void {
    const before = this.module.params;
    this.module = module;
    if (module.params === before) return;
    for (const [index, input] of module.spec.inputs.entries()) {
      const value = module.params[input.name] ?? input.default;
      if (value === (before[input.name] ?? input.default)) continue;
      if (!this.published) this.workshop.dsp.presetInput(this.pointer, index, value);
      else this.workshop.orders.setInput(this.pointer, index, value, !input.stepped && input.type !== "gate");
    }
  }

  /** The address of a port's samples, or 0 if it has no such port. */
  input(name: string): Pointer {
    const index = this.module.spec.inputs.findIndex((port) => port.name === name);
    return index < 0 ? 0 : this.workshop.dsp.inputOf(this.pointer, index);
  }

  output(name: string): Pointer {
    const index = this.module.spec.outputs.findIndex((port) => port.name === name);
    return index < 0 ? 0 : this.workshop.dsp.outputOf(this.pointer, index);
  }

  /** What has moved from its default. */
  readState(): Record<string, number> {
    const state: Record<string, number> = {};
    for (const [index, { name, min, max, default: initial }] of this.module.spec.state.entries()) {
      // Whatever a module holds, what is saved must load again.
      const value = Math.min(max, Math.max(min, this.workshop.dsp.readCell(this.pointer, index)));
      if (value !== initial && !Number.isNaN(value)) state[name] = value;
    }
    return state;
  }
}
