import { Random } from "../dsp/random";

/** One number that a preset saves with its module. The control thread reads and writes it through this face. */
export abstract class Cell {
  abstract read(): f64;
  abstract write(value: f64): void;
  abstract reset(): void;
}

/** A saved field of a module, of any number type or `bool`. Resetting the module returns it to its default. */
export class State<T> extends Cell {
  value: T;

  constructor(private readonly initial: T) {
    super();
    this.value = initial;
  }

  read(): f64 {
    return f64(this.value);
  }

  write(value: f64): void {
    this.value = value as T;
  }

  reset(): void {
    this.value = this.initial;
  }
}

/** Where a module's random sequence has got to, counted from its seed so that a new seed still takes effect. */
export class RandomCell extends Cell {
  seed: u32 = 0;

  constructor(private readonly random: Random) {
    super();
  }

  read(): f64 {
    return f64(this.random.state - this.seed);
  }

  write(value: f64): void {
    this.random.state = this.seed + u32(value);
  }

  reset(): void {
    this.random.state = this.seed;
  }
}
