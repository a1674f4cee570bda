// What surrounds every view: the header with its meters, the message, and the keys.
import type { Notice } from "../../control/instrument.js";
import type { Area, Canvas } from "./draw/canvas.js";
import { meter } from "./draw/gauges.js";
import { cut, type Line, lineWidth, pad, type Span, wrap } from "./draw/text.js";
import type { Link } from "./link.js";
import type { Action, View } from "./pane.js";

export const HEADER_ROWS = 2;
export const MESSAGE_ROWS = 2;
export const KEY_ROWS = 2;
const LONGEST_MESSAGE_ROWS = 8;
const HIGH_LOAD = 0.7;

function writeEnds(canvas: Canvas, area: Area, row: number, left: Line, right: Line): void {
  const width = Math.min(area.width, lineWidth(right));
  canvas.write({ ...area, width: area.width - width }, row, left);
  canvas.write({ ...area, x: area.x + area.width - width, width }, row, right);
}

function health({ connected, status }: Link): Line {
  if (!connected) return [[" NOT CONNECTED ", "error"]];
  if (!status) return [];
  if (status.overloaded) return [[" OVERLOADED: MUTED ", "error"]];
  const dropouts = typeof status.xruns === "number" && status.xruns > 0 ? ` xruns ${status.xruns} ` : "";
  // Whole percents, as tenths would be redrawn in every frame.
  const load = pad(`${Math.round(100 * status.load)}%`, 4, "right");
  return [
    [dropouts, "warn"],
    [" load", "dim"],
    [`${load} `, status.load > HIGH_LOAD ? "error" : "plain"],
  ];
}

export function drawHeader(canvas: Canvas, area: Area, link: Link, views: readonly View[], showing: View): void {
  const { patch, status, connected } = link;
  const meterWidth = area.width >= 100 ? 24 : area.width >= 76 ? 14 : 4;
  const channel = (side: 0 | 1): Line => [
    [side === 0 ? " L " : " R ", "dim"],
    ...meter(meterWidth, (connected && status?.peaks[side]) || 0),
    [" "],
  ];
  const right = [...health(link), ...channel(0)];
  const edited = status?.edited ? " (edited)" : "";
  const brand = " Golem Rack  ";
  const name = cut(patch.name || "Untitled", area.width - lineWidth(right) - brand.length - edited.length);
  writeEnds(
    canvas,
    area,
    0,
    [
      [brand, "accent"],
      [name, "bold"],
      [edited, "dim"],
    ],
    right,
  );
  const tabs = views.map((view): Span => [` ${view.name} `, view === showing ? "cursor" : "plain"]);
  const level = patch.masterLevel < 1 ? ` level ${Math.round(100 * patch.masterLevel)}% ` : "";
  const remark: Span = status?.audio === "null" ? ["no sound card", "warn"] : [level, "dim"];
  writeEnds(canvas, area, 1, [[" "], ...tabs], [...(area.width >= 80 ? [remark] : []), ...channel(1)]);
}

/** A message that is longer than its area grows upwards, over the view. A description is cut instead. */
export function drawMessage(canvas: Canvas, area: Area, notice: Notice | undefined, about = ""): void {
  const sign = { info: "", warn: "Warning: ", error: "✗ " };
  const lines = wrap(notice ? sign[notice.level] + notice.message : about, area.width - 2);
  const height = notice ? Math.max(area.height, Math.min(lines.length, LONGEST_MESSAGE_ROWS)) : area.height;
  const grown = { ...area, y: area.y + area.height - height, height };
  const shown = [...lines.slice(0, height - 1), lines.slice(height - 1).join(" ")];
  canvas.clear(grown);
  canvas.writeAll(
    grown,
    shown.map((line) => [[` ${line}`, notice?.level ?? "plain"]]),
  );
}

/** As many as fit. The last two, which include the way out, always do. */
export function keyLine(actions: readonly Action[], width: number): Line {
  const lineWith = (gap: string, shown: readonly Action[]): Line =>
    shown.flatMap(
      ({ keys, cap, label }, index): Line => [[`${index ? gap : " "}${cap ?? keys[0]}`, "key"], [` ${label}`]],
    );
  const shown = actions.filter(({ label }) => label);
  while (shown.length > 2 && lineWidth(lineWith("  ", shown)) > width) shown.splice(-3, 1);
  return lineWith(lineWidth(lineWith("   ", shown)) > width ? "  " : "   ", shown);
}
