import type { Following, PortAddress } from "../../control/remote/protocol.js";
import type { PortSpec } from "../../rack/module-spec.js";
import { type PortRef, refText, sameRef } from "../../rack/patch.js";
import { type Direction, portsOf } from "../../rack/ports.js";
import { formatValue } from "../../rack/values.js";
import { numberSpec } from "../common/specs.js";
import { type Area, type Canvas, splitColumns } from "./draw/canvas.js";
import { DOTS_ACROSS, plot } from "./draw/gauges.js";
import { pad } from "./draw/text.js";
import type { Link } from "./link.js";
import type { Action } from "./pane.js";

const SPANS_SECONDS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10];
const AUDIO_SPAN = SPANS_SECONDS.indexOf(0.02);
const CONTROL_SPAN = SPANS_SECONDS.indexOf(5);
const SECONDS = numberSpec("span", "", { unit: "s" });
const AXIS_WIDTH = 9;
/** Audio is magnified in powers of two, so that its scale does not flutter, but no further than this. */
const SMALLEST_SCALE = 1 / 64;

function scaleOf(port: PortSpec, values: readonly number[]): [bottom: number, top: number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  if (port.type === "audio") {
    const size = 2 ** Math.ceil(Math.log2(Math.max(SMALLEST_SCALE, high, -low)) - 0.01);
    return [-size, size];
  }
  if (port.max - port.min <= 2 && low >= port.min && high <= port.max) return [port.min, port.max];
  return high > low ? [low, high] : [low - 1, high + 1];
}

/** The trace of one port. It stays on show while the cursor goes elsewhere to change what it shows. */
export class Scope {
  private watched: { ref: PortRef; direction: Direction } | undefined;
  private span = AUDIO_SPAN;
  private columns = 1;

  constructor(private readonly link: Link) {}

  /** Nothing while it is closed, or its port is gone. */
  get port(): PortSpec | undefined {
    const { ref, direction = "output" } = this.watched ?? {};
    const module = ref && this.link.patch.modules.get(ref.module);
    return module && portsOf(module, direction).find(({ name }) => name === ref.port);
  }

  get address(): PortAddress | undefined {
    return this.watched && this.port && { port: refText(this.watched.ref), direction: this.watched.direction };
  }

  get following(): Following["scope"] {
    return this.address && { ...this.address, seconds: this.seconds, columns: this.columns };
  }

  private get seconds(): number {
    return SPANS_SECONDS[this.span] ?? 1;
  }

  /** The key that shows a port, or closes the scope if it is showing that one. */
  watch(ref: PortRef, direction: Direction): Action {
    const showing = this.watched?.direction === direction && sameRef(this.watched.ref, ref);
    const run = (): void => {
      this.watched = showing ? undefined : { ref, direction };
      this.span = this.port?.type === "audio" ? AUDIO_SPAN : CONTROL_SPAN;
    };
    return { keys: ["o"], label: "scope", run };
  }

  actions(): Action[] {
    const zoom = (key: string): void => {
      this.span = Math.min(SPANS_SECONDS.length - 1, Math.max(0, this.span + (key === "[" ? -1 : 1)));
    };
    const close = (): void => {
      this.watched = undefined;
    };
    return [
      { keys: ["[", "]"], run: zoom },
      { keys: ["O"], run: close },
    ];
  }

  draw(canvas: Canvas, area: Area): void {
    const { port, address } = this;
    if (!port || !address) return;
    const note = `${formatValue(SECONDS, this.seconds)}  [ ] zoom  O close`;
    const [axis, face] = splitColumns(canvas.box(area, address.port, { focused: false, note }), AXIS_WIDTH);
    this.columns = Math.min(4096, face.width * DOTS_ACROSS);
    const { trace } = this.link;
    if (!trace?.length) return;
    const [bottom, top] = scaleOf(port, trace.flat());
    const mark = (value: number): string => pad(formatValue(port, value), AXIS_WIDTH - 1, "right");
    canvas.write(axis, 0, [[mark(top), "dim"]]);
    canvas.write(axis, axis.height - 1, [[mark(bottom), "dim"]]);
    for (const [y, row] of plot(trace, [bottom, top], face.height).entries()) canvas.write(face, y, [[row, port.type]]);
  }
}
