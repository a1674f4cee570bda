// Two-point calibration of the CV jacks.
import { JACK_NAMES, type JackCalibration, type Point } from "../../../control/box/calibration.js";
import { JACK_KINDS, type JackKind } from "../../../control/box/calibration-file.js";
import { BODY_TOP, clamp, FOOTER_TOP, LINE_HEIGHT, title } from "../draw/parts.js";
import type { Host, Turn } from "../screen.js";
import { list, type Row } from "../widgets/list.js";
import { confirm } from "../widgets/text.js";

/** A source is most likely exact at whole or half volts, while a meter reads a little off what was asked for. */
const SOURCE_STEP_MILLIVOLTS = 500;
const MOST_MILLIVOLTS = 15_000;

function millivoltsOf(kind: JackKind, { steps, boost, pushed }: Turn): number {
  return steps * (kind === "cv_in" && !pushed ? SOURCE_STEP_MILLIVOLTS : boost);
}

function calibrate(host: Host, kind: JackKind, jack: JackCalibration): void {
  const { index } = jack;
  const isInput = kind === "cv_in";
  let point: Point = "low";
  let millivolts = 0;
  const begin = (next: Point): void => {
    point = next;
    millivolts = 1000 * jack[point];
    if (!isInput) host.send({ do: "calibrate_hold", index, point });
  };
  begin("low");
  host.open({
    draw(canvas) {
      title(canvas, `${JACK_NAMES[kind]} ${index}`, `Step ${point === "low" ? 1 : 2}/2`);
      const [ask, adjust] = isInput
        ? ["Patch in exactly", "Turn for another voltage"]
        : ["Measure the jack. It is at", "Turn to match your meter"];
      canvas.text(ask, 0, BODY_TOP + 1, { align: "centre" });
      canvas.headline(`${millivolts > 0 ? "+" : ""}${(millivolts / 1000).toFixed(3)} V`, 25);
      canvas.text(adjust, 0, FOOTER_TOP - LINE_HEIGHT, { align: "centre" });
      canvas.text("Press when it is right", 0, FOOTER_TOP, { align: "centre" });
    },
    turn(turn) {
      millivolts = clamp(millivolts + millivoltsOf(kind, turn), -MOST_MILLIVOLTS, MOST_MILLIVOLTS);
    },
    press() {
      const measure = { do: "calibrate", jack: kind, index, point, volts: millivolts / 1000 };
      if (point === "low") {
        host.send(measure);
        begin("high");
      } else {
        host.store(measure, ({ message }) => message);
        host.back();
      }
    },
    hold: () => host.back(),
    close: () => isInput || host.send({ do: "calibrate_hold", index }),
  });
}

function jackRow(host: Host, kind: JackKind, jack: JackCalibration): Row {
  const label = `${JACK_NAMES[kind]} ${jack.index}`;
  const correction = `gain ${jack.gain.toFixed(4)} and offset ${(1000 * jack.offset_volts).toFixed(1)} mV`;
  const forget = (): void =>
    confirm(host, "Forget", `${label} is corrected by ${correction}.`, () =>
      host.store({ do: "calibrate_reset", jack: kind, index: jack.index }, ({ message }) => message),
    );
  return {
    label,
    value: jack.calibrated ? "done" : "not done",
    press: () => calibrate(host, kind, jack),
    hold: jack.calibrated ? forget : undefined,
  };
}

export function listCalibration(host: Host): void {
  list(host, "Calibrate", () => {
    const jacks = host.box.calibration.describe();
    return JACK_KINDS.flatMap((kind) => jacks[kind].map((jack) => jackRow(host, kind, jack)));
  });
}
