import { declareModule } from "./host";
import { Module } from "./module";

class Maker {
  constructor(
    readonly type: string,
    readonly make: () => Module,
  ) {}
}

const makers: Maker[] = [];

/** The only way to make a module. */
export function make<T extends Module>(): T {
  const module = instantiate<T>();
  module.runner = (first: usize, end: usize): void => {
    for (let at = first; at < end; at += sizeof<usize>()) {
      const made = load<T>(at);
      made.process();
      made.calm = true;
    }
  };
  return module;
}

/** Adds a class to the library, under its own name. */
export function register<T extends Module>(): void {
  makers.push(new Maker(nameof<T>(), (): Module => make<T>()));
}

export function typeCount(): i32 {
  return makers.length;
}

export function typeName(index: i32): string {
  return makers[index].type;
}

export function newModule(index: i32): Module {
  const module = makers[index].make();
  const about = module.about();
  declareModule(about.family, about.summary, about.holdsSound);
  return module;
}
