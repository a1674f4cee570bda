// Curves applied to a whole block. `out` may be the input.
import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

export function softClip(out: Block, input: Block, drive: Block): void {
  for (let i = 0; i < BLOCK_SIZE; i += 4) out.setQuad(i, Quad.saturate(f32x4.mul(input.quad(i), drive.quad(i))));
}
