import { centred } from "../draw/canvas.js";
import { pad } from "../draw/text.js";
import type { Host, Pane } from "../pane.js";
import { heading, type Row, RowList } from "../row-list.js";
import { cancel } from "./prompt.js";

const KEYS: Record<string, [keys: string, meaning: string][]> = {
  "A first sound": [["n a c", "Start a new rack, add an oscillator, cable it to the Output"]],
  Anywhere: [
    ["tab shift-tab", "The next and the previous view"],
    ["↑↓ pgup pgdn", "Move; home and end go all the way"],
    ["a /", "Add a module; find one in the rack"],
    ["u U", "Undo and redo, wherever the change was made"],
    ["s n l", "Save; start a new rack; set the master level"],
    ["[ ] O", "Show less or more time on the scope; close it"],
    ["q", "Leave. An instrument that was already running plays on"],
  ],
  "On a value": [
    ["←→", "Adjust; with shift, or < >, in big steps; , . in small ones"],
    ["enter, a digit", "Type it: 440hz, C3, 250ms, 0,5 or 40%"],
    ["backspace", "Back to its default"],
  ],
  "On a module or port": [
    ["c m p", "Patch a cable; modulate by a routing; put it on a pot"],
    ["o", "Watch it on the scope"],
    ["x r g", "Remove; reset the module; choose its voice group"],
  ],
  Signs: [
    ["● ○", "A jack with and without a cable"],
    ["━━●──◆─", "Where a value is set (●), and where it is now (◆)"],
    ["← → ~ P1", "A cable in, a cable out, a routing, a pot"],
  ],
};

const KEY_WIDTH = 15;

export function help(host: Host): void {
  const rows = Object.entries(KEYS).flatMap(([title, lines]): Row[] => [
    heading(title),
    ...lines.map(
      ([keys, meaning]): Row => ({ id: keys, line: () => [[pad(keys, KEY_WIDTH), "key"], [` ${meaning}`]] }),
    ),
  ]);
  const list = new RowList(() => rows);
  const dialog: Pane = {
    draw: (canvas, area) => list.draw(canvas, canvas.box(centred(area, 80, rows.length + 2), "Keys")),
    actions: () => [...list.actions(), { ...cancel(host, dialog, "close"), keys: ["esc", "?", "q", "enter"] }],
  };
  host.open(dialog);
}
