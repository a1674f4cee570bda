// The jack monitor: what is at every jack and pot, whatever the rack makes of it.
import type { CvJack } from "../../../../hw/boards/board.js";
import type { Readings } from "../../../control/box/box.js";
import { type Canvas, WIDTH } from "../draw/canvas.js";
import { along, BODY_TOP, clamp, FOOTER_TOP, LINE_HEIGHT, title } from "../draw/parts.js";
import type { Host } from "../screen.js";

const PAGES = ["Inputs", "Outputs", "Pots", "Chips"] as const;
const ROWS = 4;
/** A trigger is over between two frames, so its lamp stays lit for this long. */
const LAMP_SECONDS = 0.1;
const LAMP_PITCH = 12;

interface Gauge {
  readonly label: string;
  readonly value: string;
  /** From 0 to 1. A bar is drawn between them, if there is room. */
  readonly bar?: readonly [from: number, to: number];
}

function drawGauges(canvas: Canvas, gauges: readonly Gauge[]): void {
  const isWide = gauges.length <= ROWS;
  const [barLeft, barWidth] = [27, 62];
  for (const [index, { label, value, bar }] of gauges.entries()) {
    const [x, y] = [index < ROWS ? 0 : WIDTH / 2 + 3, BODY_TOP + 1 + LINE_HEIGHT * (index % ROWS)];
    const width = isWide ? WIDTH : WIDTH / 2 - 3;
    canvas.text(label, x, y, { width: bar ? barLeft : width / 2 });
    canvas.text(value, x + width / 2, y, { width: Math.floor(width / 2), align: "right" });
    if (!bar || !isWide) continue;
    const [from, to] = [along(bar[0], barWidth), along(bar[1], barWidth)];
    canvas.dotted(barLeft, y + 3, barWidth, 3);
    canvas.fill(barLeft + Math.min(from, to), y + 1, Math.abs(to - from) + 1, 5);
  }
}

function cvGauges(jacks: readonly CvJack[], volts: readonly number[]): Gauge[] {
  return jacks.map(({ min_volts, max_volts }, index) => {
    const value = Number((volts[index] ?? 0).toFixed(2));
    const share = (at: number): number => (at - min_volts) / (max_volts - min_volts);
    const unit = jacks.length > ROWS ? "" : " V";
    return { label: `CV ${index + 1}`, value: value.toFixed(2) + unit, bar: [share(0), share(value)] };
  });
}

function drawLamps(canvas: Canvas, lit: readonly boolean[]): void {
  canvas.text(lit.length > 0 ? "Gates" : "No gates", 0, FOOTER_TOP + 1);
  for (const [index, on] of lit.entries()) {
    const x = WIDTH - LAMP_PITCH * (lit.length - index) + 2;
    canvas.text(String(index + 1), x, FOOTER_TOP + 1, { width: LAMP_PITCH - 2, align: "centre" });
    if (on) canvas.invert(x, FOOTER_TOP, LAMP_PITCH - 2, 9);
  }
}

export function jackMonitor(host: Host): void {
  const { box, instrument } = host;
  const { board } = box;
  let page = 0;
  const pulses = new Map<string, { count: number; seconds: number }>();

  const lamps = (readings: Readings, kind: "gate_in" | "gate_out"): boolean[] =>
    readings[`${kind}_pulses`].map((count, index) => {
      const last = pulses.get(kind + index) ?? { count, seconds: Number.NEGATIVE_INFINITY };
      const seconds = count === last.count ? last.seconds : instrument.seconds;
      pulses.set(kind + index, { count, seconds });
      return readings[kind][index] || instrument.seconds - seconds < LAMP_SECONDS;
    });
  const gauges = ({ cv_in, cv_out, pots, missing }: Readings): Gauge[] => {
    if (PAGES[page] === "Inputs") return cvGauges(board.cv_in, cv_in);
    if (PAGES[page] === "Outputs") return cvGauges(board.cv_out, cv_out);
    if (PAGES[page] === "Chips") {
      return board.chips.map(({ id }) => ({ label: id, value: missing.includes(id) ? "absent" : "found" }));
    }
    return pots.map((at, index) => ({ label: `Pot ${index + 1}`, value: `${Math.round(100 * at)}%`, bar: [0, at] }));
  };

  host.open({
    showsPots: true,
    draw(canvas) {
      const readings = box.readings();
      title(canvas, PAGES[page] ?? "", `Turn: ${page + 1}/${PAGES.length}`);
      drawGauges(canvas, gauges(readings));
      const gates = [lamps(readings, "gate_in"), lamps(readings, "gate_out")][page];
      if (gates) drawLamps(canvas, gates);
      canvas.moving = true;
    },
    turn({ steps }) {
      page = clamp(page + steps, 0, PAGES.length - 1);
    },
    press: () => host.back(),
  });
}
