import { Block } from "./block";
import { Quad } from "./quad";
import { BLOCK_SIZE } from "./rate";

/**
 * A smooth surface over x and y from -1 to 1, with sines in cycles:
 * sin(y (slope + ridges sin(ridgeRate x) + bowl (x² + y²)) / (1 + pinch x²) + ripples sin(y (rippleRate + twist x))).
 * It is odd in y, so an orbit around the x axis has no DC.
 */
export class Landscape {
  slope: f32 = 0;
  ridges: f32 = 0;
  ridgeRate: f32 = 0;
  bowl: f32 = 0;
  pinch: f32 = 0;
  ripples: f32 = 0;
  rippleRate: f32 = 0;
  twist: f32 = 0;
}

export function heightsOf(land: Landscape, out: Block, xs: Block, ys: Block): void {
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const x = xs.quad(i);
    const y = ys.quad(i);
    const x2 = f32x4.mul(x, x);
    let slope = Quad.mulAdd(Quad.mulAdd(y, y, x2), f32x4.splat(land.bowl), f32x4.splat(land.slope));
    slope = Quad.mulAdd(Quad.sine(Quad.scale(x, land.ridgeRate)), f32x4.splat(land.ridges), slope);
    const rise = f32x4.div(f32x4.mul(y, slope), Quad.mulAdd(x2, f32x4.splat(land.pinch), f32x4.splat(1)));
    const ripple = Quad.sine(f32x4.mul(y, Quad.mulAdd(x, f32x4.splat(land.twist), f32x4.splat(land.rippleRate))));
    out.setQuad(i, Quad.mulAdd(ripple, f32x4.splat(land.ripples), rise));
  }
  out.sine(out);
}
