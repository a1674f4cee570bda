import { resolveHome } from "../control/files/home.js";
import { filesIn } from "../control/files/named-files.js";
import { PresetStore } from "../control/files/preset-store.js";
import { moduleLibrary } from "../engine/catalog.js";
import type { WrittenCable } from "../rack/cables.js";
import * as edits from "../rack/edits.js";
import type { WrittenModule } from "../rack/library.js";
import { DEFAULT_LIMITS } from "../rack/limits.js";
import { EMPTY_PATCH, type Patch } from "../rack/patch.js";
import { presetWarnings, readPreset, writePreset } from "../rack/preset.js";
import { cableEntries, groupEntries, moduleEntries, type Preset, routingEntries } from "../rack/preset-shape.js";
import type { WrittenRouting } from "../rack/routings.js";
import { conform, shape } from "../rack/shapes.js";
import type { WrittenValue } from "../rack/values.js";
import type { WrittenGroup } from "../rack/voices.js";

export type GroupOptions = Omit<WrittenGroup, "modules">;
export type ModuleOptions = Pick<WrittenModule, "config">;
export type CableOptions = Omit<WrittenCable, "from" | "to">;
export type RoutingOptions = Omit<WrittenRouting, "from" | "to">;

/** A rack under construction. Each method checks its edit, throws a `UserError` if it is wrong, and chains. */
export class Rack {
  /** @internal */
  patch: Patch;

  constructor(preset?: Preset) {
    this.patch = preset ? readPreset(preset, moduleLibrary(), DEFAULT_LIMITS, filesIn(".")) : EMPTY_PATCH;
  }

  /** Opens a preset by path, or by the name of a user's or factory preset. */
  static open(preset: string, { home }: { home?: string } = {}): Rack {
    return new Rack().become(new PresetStore(resolveHome(home), DEFAULT_LIMITS).open(preset, ".").patch);
  }

  add(id: string, type: string, params: Record<string, WrittenValue> = {}, options: ModuleOptions = {}): this {
    const module = conform(shape(moduleEntries), { ...options, type, params }, "The module");
    return this.become(edits.addModule(this.patch, moduleLibrary(), id, module, filesIn(".")));
  }

  remove(id: string): this {
    return this.become(edits.removeModule(this.patch, id));
  }

  /** Sets a parameter, or the resting value of an input, named as "module.port". */
  set(port: string, value: WrittenValue): this {
    return this.become(edits.setValue(this.patch, port, value));
  }

  connect(from: string, to: string, options: CableOptions = {}): this {
    return this.become(edits.connect(this.patch, conform(shape(cableEntries), { ...options, from, to }, "The cable")));
  }

  disconnect(from: string, to: string): this {
    return this.become(edits.disconnect(this.patch, from, to));
  }

  route(from: string, to: string, options: RoutingOptions = {}): this {
    return this.become(
      edits.route(this.patch, conform(shape(routingEntries), { ...options, from, to }, "The routing")),
    );
  }

  unroute(from: string, to: string): this {
    return this.become(edits.unroute(this.patch, from, to));
  }

  /** Makes modules polyphonic: each MIDI note gets its own copy of them. */
  group(name: string, modules: string[], options: GroupOptions = {}): this {
    return this.become(
      edits.setGroup(this.patch, name, conform(shape(groupEntries), { ...options, modules }, "The group")),
    );
  }

  /** What is allowed but probably not meant. */
  get warnings(): string[] {
    return presetWarnings(this.patch).map(({ message }) => message);
  }

  /** The rack as a preset, so `JSON.stringify(rack)` is a preset file. */
  toJSON(): Preset {
    return writePreset(this.patch);
  }

  private become(patch: Patch): this {
    this.patch = patch;
    return this;
  }
}
