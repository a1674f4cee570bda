import { PNG } from "pngjs";
import { HEIGHT, WIDTH } from "../../../src/ui/menu/draw/canvas.js";

const COLUMNS = 5;
const SCALE = 2;
const MARGIN = 5;
const [BEZEL, DARK, LIT] = [70, 0, 240];

/** Frames side by side, as a grey PNG. */
export function contactSheet(frames: Uint8Array[]) {
  const [cellWidth, cellHeight] = [WIDTH + 2 * MARGIN, HEIGHT + 2 * MARGIN];
  const rows = Math.ceil(frames.length / COLUMNS);
  const png = new PNG({ width: SCALE * COLUMNS * cellWidth, height: SCALE * rows * cellHeight });
  for (let pixel = 0; pixel < png.width * png.height; pixel++) {
    const [left, top] = [Math.floor((pixel % png.width) / SCALE), Math.floor(pixel / png.width / SCALE)];
    const frame = frames[Math.floor(top / cellHeight) * COLUMNS + Math.floor(left / cellWidth)];
    const [x, y] = [(left % cellWidth) - MARGIN, (top % cellHeight) - MARGIN];
    const within = (border: number) => x >= -border && x < WIDTH + border && y >= -border && y < HEIGHT + border;
    const lit = frame && within(0) && (frame[(y >> 3) * WIDTH + x] >> (y & 7)) & 1;
    const grey = lit ? LIT : frame && within(3) ? DARK : BEZEL;
    png.data.set([grey, grey, grey, 255], 4 * pixel);
  }
  return PNG.sync.write(png, { colorType: 0 });
}
