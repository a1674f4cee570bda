// Gives the menu its ticks: from a timer when playing, and from the blocks of a render.
import type { Box } from "../../control/box/box.js";
import type { Renderer } from "../../control/render.js";
import { printable } from "../../rack/names.js";
import { messageOf } from "../../rack/problems.js";
import { Menu } from "./menu.js";

/** A turn or a press is drawn at the next tick. */
const TICKS_PER_SECOND = 60;

/** Returns what stops it. A fault in the menu must not stop the sound, so it is only a message. */
export function startMenu(box: Box): () => void {
  let lastFault = "";
  const menu = new Menu(box, {
    onFault(error) {
      const isNew = messageOf(error) !== lastFault;
      lastFault = messageOf(error);
      if (isNew) box.instrument.notify("error", `The menu went wrong, and has started again: ${printable(lastFault)}`);
    },
  });
  menu.tick();
  const timer = setInterval(() => menu.tick(), 1000 / TICKS_PER_SECOND);
  return () => {
    clearInterval(timer);
    menu.stop();
  };
}

/** Puts the menu on a render's simulated box. */
export function attachMenu(renderer: Renderer): Menu {
  const menu = new Menu(renderer.box, { offline: true });
  let ticks = 0;
  renderer.beforeBlock = () => {
    const due = Math.floor(renderer.instrument.seconds * TICKS_PER_SECOND) + 1;
    if (due > ticks) menu.tick();
    ticks = due;
  };
  return menu;
}
