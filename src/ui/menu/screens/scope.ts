import { trace } from "../../../control/remote/trace.js";
import { origin } from "../../../rack/cables.js";
import type { ValueSpec } from "../../../rack/module-spec.js";
import { type Patch, type PortRef, refText } from "../../../rack/patch.js";
import { type Direction, findPort, portSpec } from "../../../rack/ports.js";
import { formatValue } from "../../../rack/values.js";
import { portsIn } from "../../common/outline.js";
import { numberSpec } from "../../common/specs.js";
import { type Canvas, WIDTH } from "../draw/canvas.js";
import { along, BODY_TOP, clamp, FOOTER_TOP, title } from "../draw/parts.js";
import type { Host } from "../screen.js";
import type { Row } from "../widgets/list.js";
import { type Candidate, pickPort } from "../widgets/port-picker.js";

const SPANS_SECONDS = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5];
const AUDIO_SPAN = SPANS_SECONDS.indexOf(0.02);
const CONTROL_SPAN = SPANS_SECONDS.indexOf(2);
/** As the master's history has. `trace` keeps a margin of it. */
const SAMPLES = 1 << 18;
const USABLE_SHARE = 0.95;
const PLOT_HEIGHT = FOOTER_TOP - BODY_TOP - 2;
/** The least range to fill the plot with, so that silence is not blown up into noise. */
const LEAST_RANGE = 1 / 64;

/** A trace that changed faster than the screen is written to would never be seen whole. */
const SWEEP_SECONDS = 0.09;

const SPAN = numberSpec("span", "", { unit: "s" });
const SOUND = numberSpec("sound", "", { min: -1 });

/** Scaled in octaves, so that a steady wave does not breathe. Audio is centred on zero. */
function plot(canvas: Canvas, columns: readonly [number, number][], spec: ValueSpec, isAudio: boolean): void {
  if (columns.length === 0) return;
  const low = Math.min(...columns.map(([least]) => least));
  const high = Math.max(...columns.map(([, most]) => most));
  const middle = isAudio ? 0 : (low + high) / 2;
  const range = 2 ** Math.ceil(Math.log2(Math.max(LEAST_RANGE, 2 * (high - middle), 2 * (middle - low))));
  const rowOf = (value: number): number => BODY_TOP + along(0.5 - (value - middle) / range, PLOT_HEIGHT);
  if (Math.abs(middle) <= range / 2) canvas.dotted(0, rowOf(0), WIDTH, 4);
  for (const [x, [least, most]] of columns.entries()) {
    // Each column reaches to its neighbour, so that a steep edge has no gaps.
    const [leastBefore, mostBefore] = columns[x - 1] ?? [least, most];
    const top = rowOf(Math.max(most, leastBefore));
    canvas.fill(x, top, 1, rowOf(Math.min(least, mostBefore)) - top + 1);
  }
  canvas.text(`${formatValue(spec, low)} to ${formatValue(spec, high)}`, 0, FOOTER_TOP, { align: "centre" });
}

/** Of a port, or else of the main output's left side. Turning changes the time across the screen. */
export function openScope(host: Host, at?: { ref: PortRef; direction: Direction }): void {
  const { instrument } = host;
  const { engine } = instrument;
  const readSpec = (): ValueSpec & { type: string } => {
    if (!at) return { ...SOUND, type: "audio" };
    const { patch } = instrument;
    const ref = findPort(patch, refText(at.ref), at.direction);
    return at.direction === "output" ? origin(patch, ref) : portSpec(patch, ref, "input");
  };
  let spec = readSpec();
  const scope = at && engine.scope(at.ref, at.direction, SAMPLES);
  const longest = SPANS_SECONDS.findLastIndex((seconds) => seconds * engine.sampleRate < USABLE_SHARE * SAMPLES);
  let span = Math.min(longest, spec.type === "audio" ? AUDIO_SPAN : CONTROL_SPAN);
  let columns: [number, number][] = [];
  let nextSweep = 0;
  host.open({
    refresh() {
      spec = readSpec();
    },
    draw(canvas) {
      const seconds = SPANS_SECONDS[span] ?? 0;
      title(canvas, at ? refText(at.ref) : "Main output", formatValue(SPAN, seconds));
      if (instrument.seconds >= nextSweep) {
        columns = trace(scope?.history ?? engine.master[0], seconds * engine.sampleRate, WIDTH);
        nextSweep = instrument.seconds + SWEEP_SECONDS;
      }
      plot(canvas, columns, spec, spec.type === "audio");
      canvas.moving = true;
    },
    turn({ steps }) {
      span = clamp(span + steps, 0, longest);
      nextSweep = 0;
    },
    press: () => host.back(),
    close: () => scope?.close(),
  });
}

export function pickScope(host: Host): void {
  const main: Row = { label: "Main output", about: "What is heard, on the left", press: () => openScope(host) };
  const outputs = (patch: Patch): Candidate[] => portsIn(patch, "output", ({ type }) => type !== "spectrum");
  const choose = ({ ref }: Candidate): void => openScope(host, { ref, direction: "output" });
  pickPort(host, "Scope", outputs, choose, (rows) => [main, ...rows]);
}
