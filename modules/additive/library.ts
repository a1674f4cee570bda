import { lerp } from "../dsp/math";

/** A choice's built-in names, followed by those of a library's entries. */
export function withCustom(names: string[]): string[] {
  return names.concat(["custom", "custom-2", "custom-3", "custom-4"]);
}

/** Sequences of one length, written end to end in a list. An entry that is missing stands for the last there is. */
export class Library {
  readonly length: i32;

  constructor(
    private readonly values: StaticArray<f32>,
    length: i32,
  ) {
    this.length = length > 0 ? min(length, values.length) : values.length;
  }

  /** It is zero past the entry's end. */
  value(entry: i32, i: i32): f32 {
    if (i >= this.length) return 0;
    const at = min(entry, (this.values.length - 1) / this.length) * this.length + i;
    return at < this.values.length ? this.values[at] : 0;
  }

  /** The entry as straight lines through evenly spaced points, for `t` from 0 to 1. With no points it is `t`. */
  curve(entry: i32, t: f32): f32 {
    if (this.length === 0) return t;
    const along = t * f32(this.length - 1);
    const point = i32(along);
    return lerp(this.value(entry, point), this.value(entry, point + 1), along - f32(point));
  }
}
