// What a module file needs from the core.
export { About, Module } from "./module";
export { GateIn, Input, Port, Stepped, TriggerOut } from "./ports";
export { State } from "./state";
