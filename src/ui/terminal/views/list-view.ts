import { wrap } from "../draw/text.js";
import type { Action, View } from "../pane.js";
import { type Row, RowList } from "../row-list.js";

interface ListView {
  readonly name: string;
  rows(): readonly Row[];
  /** Stands in the place of no rows. */
  readonly empty: string;
  /** Beside those of the row under the cursor. */
  readonly actions: readonly Action[];
}

/** A view that is one list. */
export function listView({ name, rows, empty, actions }: ListView): View {
  const list = new RowList(rows);
  return {
    name,
    draw(canvas, area) {
      const inside = canvas.box(area, name);
      if (list.current) list.draw(canvas, inside);
      else for (const [y, line] of wrap(empty, inside.width).entries()) canvas.write(inside, y + 1, [[line]]);
    },
    actions: () => [...list.actions(), ...actions],
    about: () => list.current?.about,
  };
}
