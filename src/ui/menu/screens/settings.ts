import type { Settings } from "../../../control/files/settings.js";
import { PICKUP_MODES } from "../../../control/pots/pickup.js";
import type { ValueSpec } from "../../../rack/module-spec.js";
import { choiceSpec, numberSpec } from "../../common/specs.js";
import { BODY_TOP, FOOTER_TOP, LINE_HEIGHT, title } from "../draw/parts.js";
import type { Host } from "../screen.js";
import { type Field, fieldRow } from "../widgets/field.js";
import { list, type Row } from "../widgets/list.js";
import { listCalibration } from "./calibration.js";

const PICKUP = choiceSpec(
  "Pot pickup",
  "When a pot is not at its value: scale meets it gradually, catch waits until it is passed, jump goes at once",
  PICKUP_MODES,
);
const GATE_DELAY = numberSpec("Gate delay", "Lets a pitch settle before its gate", { max: 1.2, unit: "ms" });
const CONTRAST = numberSpec("Contrast", "A dim screen lasts longer");
const SAVER = numberSpec("Screen saver", "The time without a touch", { max: 60, stepped: true });
const DIRECTION = choiceSpec("Encoder", "Clockwise should go down a list", ["normal", "reversed"]);

const TRIAL_SECONDS = 15;

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

const detentName = (transitions: number | undefined): string =>
  transitions === undefined ? "standard" : `${transitions} a click`;

/** A wrong detent can make the menu unusable, so it is kept only by a press, and in time. */
function tryDetent(host: Host, transitions: number | undefined): void {
  const { instrument } = host;
  const changesFor = (value: number | undefined): object => ({ encoder: { transitions: value ?? null } });
  const deadline = instrument.seconds + TRIAL_SECONDS;
  let kept: number | undefined = instrument.settings.encoder.transitions;
  let count = 0;
  host.preview(changesFor(transitions));
  host.open({
    draw(canvas) {
      title(canvas, "Try the encoder", `${Math.ceil(deadline - instrument.seconds)} s`);
      canvas.text("A click should count one", 0, BODY_TOP + 1, { align: "centre" });
      canvas.headline(String(count), BODY_TOP + LINE_HEIGHT + 7);
      canvas.text("Press to keep, or wait", 0, FOOTER_TOP, { align: "centre" });
      canvas.moving = true;
    },
    turn({ steps }) {
      count += steps;
    },
    press() {
      kept = transitions;
      host.back();
      host.store({ do: "settings", changes: {} });
    },
    tick: () => instrument.seconds >= deadline && host.back(),
    close: () => host.preview(changesFor(kept)),
  });
}

function pickDetent(host: Host): void {
  const rows = (): Row[] =>
    [undefined, 4, 2, 1].map((transitions) => ({
      label: detentName(transitions),
      value: transitions === host.instrument.settings.encoder.transitions ? "in use" : "",
      about: transitions ? "If clicks are skipped, try fewer; if they count double, more" : "As the board's file says",
      press: () => tryDetent(host, transitions),
    }));
  list(host, "Encoder transitions", rows, detentName(host.instrument.settings.encoder.transitions));
}

export function settingsMenu(host: Host): void {
  // Each step acts at once, and the card is written to once, at the end.
  const setting = (
    spec: ValueSpec,
    get: (settings: Settings) => number,
    changes: (value: number) => object,
    format?: Field["format"],
  ): Row =>
    fieldRow(host, () => ({
      spec,
      format,
      value: get(host.instrument.settings),
      set: (value) => host.preview(changes(value)),
      done: () => host.store({ do: "settings", changes: {} }),
    }));

  list(host, "Settings", () => [
    setting(
      PICKUP,
      ({ pickup }) => PICKUP_MODES.indexOf(pickup),
      (index) => ({ pickup: PICKUP_MODES[index] }),
    ),
    setting(
      GATE_DELAY,
      ({ gate_delay_ms }) => gate_delay_ms,
      (gate_delay_ms) => ({ gate_delay_ms }),
    ),
    setting(
      CONTRAST,
      ({ screen }) => screen.contrast,
      (contrast) => ({ screen: { contrast } }),
      percent,
    ),
    setting(
      SAVER,
      ({ screen }) => screen.saver_minutes,
      (saver_minutes) => ({ screen: { saver_minutes } }),
      (minutes) => (minutes === 0 ? "never" : `${minutes} min`),
    ),
    setting(
      DIRECTION,
      ({ encoder }) => Number(encoder.reversed),
      (index) => ({ encoder: { reversed: index === 1 } }),
    ),
    {
      label: "Encoder detent",
      value: detentName(host.instrument.settings.encoder.transitions),
      about: "If a click is not one step",
      press: () => pickDetent(host),
    },
    { label: "Calibrate", about: "Tunes CV jacks to 1 V/oct", press: () => listCalibration(host) },
  ]);
}
