// A gate over one block is a `u32` whose bit `i` is sample `i`.

export const ALL_SAMPLES: u32 = 0xffffffff;

export function bitAt(bits: u32, sample: i32): bool {
  return ((bits >>> sample) & 1) !== 0;
}

/** The first sample that is set, or the block's size if none is. */
export function firstBit(bits: u32): i32 {
  return i32(ctz(bits));
}

/** Visits events in order: `for (let left = rises; left; left = dropFirstBit(left))`. */
export function dropFirstBit(bits: u32): u32 {
  return bits & (bits - 1);
}

/** The given sample, from 0 to 31, and all that follow it. */
export function bitsFrom(sample: i32): u32 {
  return ALL_SAMPLES << sample;
}
