// What the control thread provides while a module is being constructed. src/engine/declarations.ts is the other side.

export declare function declareModule(family: string, summary: string, holdsSound: bool): void;

/** Starts the declaration of a port or a setting. The calls after it, up to the next, add to it. */
export declare function declareItem(role: string, type: string, name: string, description: string): void;
export declare function declareNumber(property: string, value: f64): void;
export declare function declareText(property: string, value: string): void;
export declare function declareChoice(name: string): void;

/** What the module's `config` gives for a setting: a single value is a list of one, and none is a length of -1. */
export declare function configLength(name: string): i32;
export declare function configValue(name: string, index: i32): f64;
/** Copies the content of a file setting to an address that has room for its length. */
export declare function configContent(name: string, to: usize): void;
