// The package's API: build a rack, render it, play it.
export { type PlayingRack, type PlayOptions, play } from "./api/play.js";
export { type CableOptions, type GroupOptions, type ModuleOptions, Rack, type RoutingOptions } from "./api/rack.js";
export { type Rendering, type RenderOptions, render } from "./api/render.js";
export type { Reply } from "./control/commands/command.js";
export type { Notice, Status } from "./control/instrument.js";
export { moduleLibrary } from "./engine/catalog.js";
export type { ModuleSpec, PortSpec, SettingSpec, SignalType, ValueSpec } from "./rack/module-spec.js";
export type { Preset } from "./rack/preset-shape.js";
export { UserError } from "./rack/problems.js";
export type { WrittenValue } from "./rack/values.js";
