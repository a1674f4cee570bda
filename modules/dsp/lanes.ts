// A block in lane order is four runs of eight samples side by side: quad s holds samples s, 8 + s, 16 + s and 24 + s.
// A filter can then work on all four runs at once.
import { Block } from "./block";
import { BLOCK_SIZE } from "./rate";

export const RUN: i32 = BLOCK_SIZE / 4;

/** Where a sample is found in lane order. */
export function laneIndex(sample: i32): i32 {
  return ((sample & (RUN - 1)) << 2) | (sample >> 3);
}

// biome-ignore lint/complexity/noStaticOnlyClass: only methods can carry `@inline`
export class Lanes {
  /** The same sample of each run, from a block in time order. */
  @inline static gather(block: Block, step: i32): v128 {
    return f32x4(block[step], block[RUN + step], block[2 * RUN + step], block[3 * RUN + step]);
  }

  /** Turns four quads that lie `gap` apart into four that lie `outGap` apart, rows for columns. */
  @inline static transpose(out: Block, outAt: i32, outGap: i32, source: Block, at: i32, gap: i32): void {
    const a = source.quad(at);
    const b = source.quad(at + gap);
    const c = source.quad(at + 2 * gap);
    const d = source.quad(at + 3 * gap);
    const earlyAb = f32x4.shuffle(a, b, 0, 4, 1, 5);
    const earlyCd = f32x4.shuffle(c, d, 0, 4, 1, 5);
    const lateAb = f32x4.shuffle(a, b, 2, 6, 3, 7);
    const lateCd = f32x4.shuffle(c, d, 2, 6, 3, 7);
    out.setQuad(outAt, f32x4.shuffle(earlyAb, earlyCd, 0, 1, 4, 5));
    out.setQuad(outAt + outGap, f32x4.shuffle(earlyAb, earlyCd, 2, 3, 6, 7));
    out.setQuad(outAt + 2 * outGap, f32x4.shuffle(lateAb, lateCd, 0, 1, 4, 5));
    out.setQuad(outAt + 3 * outGap, f32x4.shuffle(lateAb, lateCd, 2, 3, 6, 7));
  }
}

/** `out` must be another block than `source`, here and below. */
export function toLanes(out: Block, source: Block): void {
  Lanes.transpose(out, 0, 4, source, 0, RUN);
  Lanes.transpose(out, 16, 4, source, 4, RUN);
}

export function fromLanes(out: Block, source: Block): void {
  Lanes.transpose(out, 0, RUN, source, 0, 4);
  Lanes.transpose(out, 4, RUN, source, 16, 4);
}
