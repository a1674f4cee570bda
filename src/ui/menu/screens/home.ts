import { Canvas, WIDTH } from "../draw/canvas.js";
import { widthOf } from "../draw/font.js";
import { clamp, dial, FOOTER_TOP, meter } from "../draw/parts.js";
import type { Host, Screen } from "../screen.js";
import { mainMenu } from "./main.js";

const PAGE_TOP = 22;
const DIALS_MIDDLE = 42;
const METER_WIDTH = 66;

function drawPage(canvas: Canvas, { instrument }: Host): void {
  const { pots, patch } = instrument;
  if (!pots.page) {
    canvas.text("No pot pages", 0, PAGE_TOP + 1, { align: "centre" });
    canvas.text("Press for the menu", 0, DIALS_MIDDLE - 5, { align: "centre" });
    return;
  }
  const count = `${pots.index + 1}/${patch.pages.length}`;
  canvas.text(pots.page.name, 7, PAGE_TOP + 1, { width: WIDTH - 19 - widthOf(count) });
  canvas.text(count, 0, PAGE_TOP + 1, { width: WIDTH - 7, align: "right" });
  if (pots.index > 0) canvas.arrow(1, PAGE_TOP + 2, "left");
  if (pots.index < patch.pages.length - 1) canvas.arrow(WIDTH - 4, PAGE_TOP + 2, "right");
  canvas.dotted(0, PAGE_TOP - 2, WIDTH);
}

function drawDials({ instrument: { pots }, box }: Host): Uint8Array {
  const canvas = new Canvas();
  if (!pots.page) return canvas.frame;
  const spacing = WIDTH / box.board.pots.length;
  for (const index of box.board.pots.keys()) {
    const x = Math.floor((index + 0.5) * spacing);
    const view = pots.view(index + 1);
    if (view) dial(canvas, x, DIALS_MIDDLE, view.valuePosition);
    else canvas.dot(x, DIALS_MIDDLE);
  }
  return canvas.frame;
}

/** The preset, the pot page with its values, the level and the load. */
export function homeScreen(host: Host): Screen {
  const { instrument } = host;
  // The meters are always moving, and the dials seldom.
  let dials = drawDials(host);
  return {
    refresh() {
      dials = drawDials(host);
    },
    draw(canvas) {
      canvas.frame.set(dials);
      const { preset, edited, peaks, load, overloaded, recording } = instrument.status();
      canvas.headline(`${preset || "Untitled"}${edited ? "*" : ""}`, 0);
      drawPage(canvas, host);
      const left = recording ? widthOf("REC") + 6 : 0;
      if (recording) {
        canvas.text("REC", 2, FOOTER_TOP);
        canvas.invert(0, FOOTER_TOP - 1, left - 2, 9);
      }
      for (const [side, peak] of peaks.entries()) meter(canvas, left, FOOTER_TOP + 4 * side, METER_WIDTH - left, peak);
      canvas.text(overloaded ? "Too heavy" : `Load ${Math.round(100 * load)}%`, 0, FOOTER_TOP, { align: "right" });
      canvas.moving = true;
    },
    turn({ steps }) {
      const { pots, patch } = instrument;
      const index = clamp(pots.index + steps, 0, patch.pages.length - 1);
      if (index !== pots.index) host.send({ do: "page", page: index + 1 });
    },
    press: () => mainMenu(host),
  };
}
