import type { PointerEvent, ReactNode } from "react";
import { positionOf, valueAt } from "../../../../rack/module-spec.js";
import { refText } from "../../../../rack/patch.js";
import { portSpec, restingValue } from "../../../../rack/ports.js";
import { outline } from "../../../common/outline.js";
import { clamp, useAhead, useDrag } from "../controls/hooks.js";
import { send, setInput } from "../link/control.js";
import { usePatch } from "../link/store.js";

const AXES = ["x", "y"] as const;
type Point = Record<(typeof AXES)[number], number>;

/** Sets every XY module of the rack, and shows where the first stands. */
export function XyPad(): ReactNode {
  const patch = usePatch();
  const ids = [...patch.modules].filter(([, { spec }]) => spec.type === "XY").map(([id]) => id);
  const standing = (port: string): number => {
    const ref = ids[0] === undefined ? undefined : { module: ids[0], port };
    return ref ? positionOf(portSpec(patch, ref, "input"), restingValue(patch, ref)) : 0.5;
  };
  const [{ x, y }, show] = useAhead<Point>({ x: standing("x"), y: standing("y") });

  const moveTo = (event: PointerEvent): void => {
    const { left, bottom, width, height } = event.currentTarget.getBoundingClientRect();
    const point = { x: clamp((event.clientX - left) / width), y: clamp((bottom - event.clientY) / height) };
    const sets = ids.flatMap((module) =>
      AXES.map((port) => {
        const value = valueAt(portSpec(patch, { module, port }, "input"), point[port]);
        return setInput(refText({ module, port }), Number(value.toFixed(4)));
      }),
    );
    show(point, Promise.all(sets));
  };
  const drag = useDrag((event) => {
    moveTo(event);
    return { move: (_, moved) => moveTo(moved) };
  });

  if (ids.length === 0) {
    return (
      <div key="empty" className="pad empty">
        <p>The pad plays the rack's XY modules, and it has none.</p>
        <button type="button" onClick={() => send({ do: "add", type: "XY" })}>
          Add an XY module
        </button>
      </div>
    );
  }
  return (
    <div className="pad" role="application" aria-label="XY pad" {...drag}>
      <i style={{ left: `${100 * x}%`, top: `${100 * (1 - y)}%` }} />
      {!ids.some((id) => outline(patch).heard.has(id)) && <p>It moves nothing yet. Under Patch, route its x and y.</p>}
    </div>
  );
}
