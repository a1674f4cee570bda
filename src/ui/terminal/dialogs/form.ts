import type { Control } from "../../common/controls.js";
import { centred } from "../draw/canvas.js";
import { pad } from "../draw/text.js";
import { type Field, fieldAbout, fieldActions, fieldLine } from "../field.js";
import type { Host, Pane } from "../pane.js";
import { RowList } from "../row-list.js";
import { cancel } from "./prompt.js";

const WIDTH = 64;
const NAME_WIDTH = 14;

/** Shows some values, each of which takes effect as it is changed. They are read anew each time, and may be gone. */
export function form(host: Host, title: string, controls: () => readonly Control[]): void {
  const fields = (): Field[] =>
    controls().map(({ spec, value, command }) => ({
      spec,
      value,
      set: (next, gesture) => host.send({ ...command(next), gesture }),
    }));
  const list = new RowList(() =>
    fields().map((field) => ({
      id: field.spec.name,
      about: fieldAbout(field),
      line: (width) => [[pad(field.spec.name, NAME_WIDTH)], [" "], ...fieldLine(field, width - NAME_WIDTH - 1)],
      actions: () => fieldActions(host, field),
    })),
  );
  const dialog: Pane = {
    draw(canvas, area) {
      const inside = canvas.box(centred(area, WIDTH, Math.max(1, fields().length) + 2), title);
      if (list.current) list.draw(canvas, inside);
      else canvas.write(inside, 0, [["This has been removed.", "dim"]]);
    },
    actions: () => [...list.actions(), cancel(host, dialog, "done")],
    about: () => list.current?.about,
  };
  host.open(dialog);
}
