// The commands that work a simulated board, read any board, and calibrate it. Pots and jacks count from 1.
import * as v from "valibot";
import { BUTTON_NAMES, MOST_JACKS } from "../../../hw/boards/board.js";
import type { Simulator } from "../../../hw/sim/simulator.js";
import { LFO_SHAPES } from "../../../hw/sim/world.js";
import { quote } from "../../rack/names.js";
import { refuse } from "../../rack/problems.js";
import { flag, number, oneOf, text, whole } from "../../rack/shapes.js";
import { type Command, type Context, command, type Reply } from "../commands/command.js";
import type { Box } from "./box.js";
import { type Outcome, POINTS } from "./calibration.js";
import { JACK_KINDS } from "./calibration-file.js";

const DEFAULT_GATE_MS = 10;
const HOUR_MS = 3_600_000;

const index = whole(1, MOST_JACKS);
/** The rails of a eurorack case are ±12 V. */
const volts = number(-15, 15);

/** In a score a command has an exact time, which is finer than the block that it is carried out in. */
const timeOf = ({ at }: Context): number | undefined => (at === undefined ? undefined : 1000 * at);

function simulatorCommands(simulator: () => Simulator): Command[] {
  return [
    command("pot", { index, value: number(0, 1) }, (_, { index, value }) => simulator().setPot(index, value)),

    command(
      "cv",
      {
        index,
        volts,
        lfo_volts: v.optional(number(0, 15)),
        lfo_hz: v.optional(number(0, 500)),
        lfo_shape: v.optional(oneOf(LFO_SHAPES)),
      },
      (_, { index, volts, lfo_volts, lfo_hz = 1, lfo_shape }, context) => {
        const lfo = lfo_volts ? { depthVolts: lfo_volts, hz: lfo_hz, shape: lfo_shape } : {};
        simulator().setCv(index, { volts, ...lfo }, timeOf(context));
      },
    ),

    // One pulse; or `high` to hold the gate; or `bpm` for a clock, which 0 stops.
    command(
      "gate",
      { index, ms: v.optional(number(0.001, HOUR_MS)), high: v.optional(flag), bpm: v.optional(number(0, 60_000)) },
      (_, { index, ms, high, bpm }, context) => {
        if (high !== undefined && (ms ?? bpm) !== undefined) {
          refuse('"high" holds the gate, so it cannot go with "ms" or "bpm". Remove one.', "high");
        }
        if (high !== undefined) simulator().setGate(index, high, timeOf(context));
        else if (bpm !== undefined) simulator().setClock(index, bpm, ms ?? DEFAULT_GATE_MS, timeOf(context));
        else simulator().pulse(index, ms ?? DEFAULT_GATE_MS, timeOf(context));
      },
    ),

    command("turn", { steps: whole(-400, 400), ms: v.optional(number(0, 60_000)) }, (_, { steps, ms }, context) =>
      simulator().turn(steps, ms, timeOf(context)),
    ),

    command(
      "press",
      { button: v.optional(oneOf(BUTTON_NAMES), "enter"), ms: v.optional(number(0, 60_000)), held: v.optional(flag) },
      (_, { button, ms, held }, context) => {
        if (held === undefined) simulator().press(button, ms, timeOf(context));
        else if (ms === undefined) simulator().setButton(button, held, timeOf(context));
        else refuse('"held" holds the button, so it cannot go with "ms". Remove one.', "held");
      },
    ),

    command("plug", { chip: text, plugged: flag }, (_, { chip, plugged }) => simulator().plug(chip, plugged)),

    command(
      "flaws",
      {
        noise_steps: v.optional(whole(0, 100)),
        gain_error: v.optional(number(-0.5, 0.5)),
        offset_volts: v.optional(number(-5, 5)),
        bounce_ms: v.optional(number(0, 10)),
      },
      (_, { noise_steps: noiseSteps, gain_error: gainError, offset_volts: offsetVolts, bounce_ms: bounceMs }) =>
        simulator().setFlaws({ noiseSteps, gainError, offsetVolts, bounceMs }),
    ),
  ];
}

function calibrationCommands(box: () => Box): Command[] {
  const jack = v.optional(oneOf(JACK_KINDS), "cv_in");
  const point = oneOf(POINTS);
  const answer = ({ storing, ...reply }: Outcome, context: Context): Reply => {
    if (storing) box().instrument.leave(storing, context);
    return reply;
  };
  return [
    // `volts` is what is truly at the jack. The low point comes first, and the high one completes the jack.
    command("calibrate", { jack, index, point, volts }, (_, { jack, index, point, volts }, context) =>
      answer(box().calibration.measure(jack, index, point, volts), context),
    ),
    // Holds a CV output at a point, to be measured. Without `point`, gives it back to the rack.
    command("calibrate_hold", { index, point: v.optional(point) }, (_, { index, point }) => ({
      volts: box().calibration.hold(index, point),
    })),
    command("calibrate_reset", { jack, index }, (_, { jack, index }, context) =>
      answer(box().calibration.reset(jack, index), context),
    ),
    command("calibration", {}, () => ({ calibration: box().calibration.describe() })),
  ];
}

export function boxCommands(box: () => Box): Command[] {
  const simulator = (): Simulator =>
    box().simulator ??
    refuse(`The board ${quote(box().board.name)} is real, so only hands can work its controls. Use "set" instead.`);
  return [
    ...simulatorCommands(simulator),
    ...calibrationCommands(box),
    command("board", {}, () => ({ board: box().board })),
    command("jacks", {}, () => ({ jacks: box().readings() })),
  ];
}
