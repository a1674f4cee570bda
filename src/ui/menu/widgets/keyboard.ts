// Spelling a name with the encoder.
import { type Canvas, HEIGHT, WIDTH } from "../draw/canvas.js";
import { widthOf } from "../draw/font.js";
import { BODY_TOP, LINE_HEIGHT } from "../draw/parts.js";
import type { Host } from "../screen.js";

const LETTERS = [..."abcdefghijklmnopqrstuvwxyz0123456789-_+#!&"];
const ACTIONS = ["Aa", "Space", "Del", "Cancel", "OK"];
export const KEYS = [...LETTERS, ...ACTIONS];

const COLUMNS = 14;
const KEY_WIDTH = 9;
const ROW_PITCH = 13;
const ACTION_PADDING = 6;
const LONGEST_NAME = 32;
/** Keys are small targets, so a quick turn gains less here than on a value. */
const MOST_BOOST = 3;

function drawKeys(canvas: Canvas, cursor: number, capitals: boolean): void {
  const key = (index: number, label: string, x: number, y: number, width: number): void => {
    canvas.text(label, x, y + 1, { width, align: "centre" });
    if (index === cursor) canvas.invert(x, y, width, LINE_HEIGHT);
  };
  for (const [index, letter] of LETTERS.entries()) {
    const [x, y] = [1 + KEY_WIDTH * (index % COLUMNS), BODY_TOP + 2 + ROW_PITCH * Math.floor(index / COLUMNS)];
    key(index, capitals ? letter.toUpperCase() : letter, x, y, KEY_WIDTH);
  }
  canvas.dotted(0, HEIGHT - LINE_HEIGHT - 2, WIDTH);
  let x = 0;
  for (const [index, action] of ACTIONS.entries()) {
    const width = widthOf(action) + ACTION_PADDING;
    key(LETTERS.length + index, action, x, HEIGHT - LINE_HEIGHT, width);
    x += width;
  }
}

/** The end of a long name stays in view, as that is where the typing goes. */
function drawName(canvas: Canvas, prompt: string, letters: readonly string[], selected: boolean): void {
  const left = widthOf(prompt) + 5;
  const visible = [...letters];
  while (widthOf(visible.join("")) > WIDTH - left - 3) visible.shift();
  const width = widthOf(visible.join(""));
  canvas.text(prompt, 0, 1);
  canvas.text(visible.join(""), left, 1);
  if (selected) canvas.invert(left - 1, 0, width + 2, LINE_HEIGHT);
  else canvas.fill(left + width + 1, 0, 1, LINE_HEIGHT - 1);
  canvas.fill(0, BODY_TOP - 1, WIDTH, 1);
}

/**
 * Starts on "OK" with `suggestion` selected: a letter replaces it, and "Space" or "Del" go on from its end. A long press
 * is "OK" from anywhere.
 */
export function askName(host: Host, prompt: string, suggestion: string, accept: (name: string) => void): void {
  let letters = [...suggestion];
  let selected = suggestion !== "";
  let cursor = selected ? KEYS.length - 1 : 0;
  let capitals = false;

  const finish = (): void => {
    const name = letters.join("").trim();
    if (name === "") host.say("Spell a name first");
    else {
      host.back();
      accept(name);
    }
  };
  const edit = (key: string): void => {
    if (key === "Del") letters.pop();
    else if (selected && key !== "Space") letters = [key];
    else if (letters.length < LONGEST_NAME) letters.push(key === "Space" ? " " : key);
    selected = false;
  };

  host.open({
    draw(canvas) {
      drawName(canvas, `${prompt}:`, letters, selected);
      drawKeys(canvas, cursor, capitals);
    },
    turn({ steps, boost }) {
      cursor = (((cursor + steps * Math.min(boost, MOST_BOOST)) % KEYS.length) + KEYS.length) % KEYS.length;
    },
    press() {
      const key = KEYS[cursor] ?? "";
      if (key === "OK") finish();
      else if (key === "Cancel") host.back();
      else if (key === "Aa") capitals = !capitals;
      else edit(capitals && key.length === 1 ? key.toUpperCase() : key);
    },
    hold: finish,
  });
}
