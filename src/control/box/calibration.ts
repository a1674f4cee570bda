import type { Board, CvJack } from "../../../hw/boards/board.js";
import { quote } from "../../rack/names.js";
import { messageOf, refuse, UserError } from "../../rack/problems.js";
import {
  JACK_KINDS,
  type JackKind,
  MOST_GAIN_ERROR,
  MOST_OFFSET_VOLTS,
  readCalibration,
  storeTrim,
  type Trim,
} from "./calibration-file.js";
import { type Exchange, wakeI2c } from "./exchange.js";

export const POINTS = ["low", "high"] as const;
export type Point = (typeof POINTS)[number];

export type JackCalibration = Trim & { readonly index: number; readonly calibrated: boolean } & Record<Point, number>;

export interface Outcome {
  readonly message: string;
  /** A correction applies at once, and is on disk when this is done. */
  readonly storing?: Promise<void> | undefined;
}

/** Fewer readings than this, since an input last moved, are no measurement. */
const STEADY_READINGS = 64;
const LEAST_SPAN_VOLTS = 0.9;
/** A converter this near to the end of its range may be clipping. */
const CLIPPING_SHARE = 0.004;

export const JACK_NAMES: Record<JackKind, string> = { cv_in: "CV input", cv_out: "CV output" };

/** A tenth of the range in from each end, to the nearest half volt. The further apart, the less a step's error counts. */
function suggestedVolts({ min_volts, max_volts }: CvJack, point: Point): number {
  const margin = (max_volts - min_volts) / 10;
  return point === "low" ? Math.ceil(2 * (min_volts + margin)) / 2 : Math.floor(2 * (max_volts - margin)) / 2;
}

/** Two-point calibration of a board's CV jacks, which are counted from 1. It takes effect at once. */
export class Calibration {
  /** Low points that are waiting for their high ones, by jack. */
  private readonly taken = new Map<CvJack, { nominal: number; actual: number }>();
  private readonly calibrated = new Set<CvJack>();

  constructor(
    private readonly board: Board,
    private readonly exchange: Exchange,
    private readonly home: string | undefined,
  ) {}

  /** Applies what is stored. A file that cannot be read must not silence the box, so that is only returned. */
  load(): string | undefined {
    try {
      const stored = this.home === undefined ? undefined : readCalibration(this.home).get(this.board.name);
      for (const kind of JACK_KINDS) {
        for (let index = 1; index <= this.board[kind].length; index++) this.apply(kind, index, stored?.[kind][index]);
      }
      return undefined;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return `${error.message} The CV jacks are uncalibrated until the file is mended or removed.`;
    }
  }

  /** Each jack's correction, and the voltages suggested for its two points. */
  describe(): Record<JackKind, JackCalibration[]> {
    const list = (kind: JackKind): JackCalibration[] =>
      this.board[kind].map((jack, i) => ({
        index: i + 1,
        calibrated: this.calibrated.has(jack),
        gain: this.exchange.trims[kind].gains[i] ?? 1,
        offset_volts: this.exchange.trims[kind].offsets[i] ?? 0,
        low: suggestedVolts(jack, "low"),
        high: suggestedVolts(jack, "high"),
      }));
    return { cv_in: list("cv_in"), cv_out: list("cv_out") };
  }

  /** Holds an output at a point, uncorrected, and returns its nominal volts. Without a point, lets it go. */
  hold(index: number, point: Point | undefined): number | undefined {
    const jack = this.jackAt("cv_out", index);
    const volts = point && suggestedVolts(jack, point);
    this.exchange.heldCvOut[index - 1] = volts ?? Number.NaN;
    wakeI2c(this.exchange);
    return volts;
  }

  /** Notes that `actual` volts are at a jack. The high point, which comes second, completes its calibration, and stores it. */
  measure(kind: JackKind, index: number, point: Point, actual: number): Outcome & { done: boolean } {
    const jack = this.jackAt(kind, index);
    const name = `${JACK_NAMES[kind]} ${index}`;
    const nominal = kind === "cv_in" ? this.readInput(jack, index) : this.heldOutput(jack, index, point);
    if (point === "low") {
      this.taken.set(jack, { nominal, actual });
      return { message: `Took the low point of ${name}.`, done: false };
    }

    const other = this.taken.get(jack) ?? refuse(`Take the low point of ${name} first.`);
    if (Math.abs(actual - other.actual) < LEAST_SPAN_VOLTS) refuse("The two points should be at least 1 V apart.");
    const gain = (actual - other.actual) / (nominal - other.nominal);
    const offset = actual - gain * nominal;
    if (!(Math.abs(gain - 1) <= MOST_GAIN_ERROR && Math.abs(offset) <= MOST_OFFSET_VOLTS)) {
      refuse(
        `${name} had ${other.nominal.toFixed(2)} V for ${other.actual} V, and ${nominal.toFixed(2)} V for ${actual} V. ` +
          "That is too far off to be tolerance. Check the cable, the voltages, and the jack's range in the board's file.",
      );
    }
    const storing = this.keep(kind, index, { gain, offset_volts: offset });
    const correction = `gain ${gain.toFixed(4)}, offset ${(1000 * offset).toFixed(1)} mV`;
    return { message: `Calibrated ${name}: ${correction}.`, done: true, storing };
  }

  reset(kind: JackKind, index: number): Outcome {
    return { message: `${JACK_NAMES[kind]} ${index} is uncalibrated.`, storing: this.keep(kind, index, undefined) };
  }

  private readInput({ min_volts, max_volts }: CvJack, index: number): number {
    if ((this.exchange.steadyReadings[index - 1] ?? 0) < STEADY_READINGS) {
      refuse(`CV input ${index} is not steady. Give it a constant voltage, and try again.`);
    }
    const volts = this.exchange.meanCvIn[index - 1] ?? 0;
    if (Math.min(volts - min_volts, max_volts - volts) < CLIPPING_SHARE * (max_volts - min_volts)) {
      refuse(`CV input ${index} is at the end of its range. Use a voltage nearer to the middle.`);
    }
    return volts;
  }

  private heldOutput(jack: CvJack, index: number, point: Point): number {
    const volts = suggestedVolts(jack, point);
    if (this.exchange.heldCvOut[index - 1] === volts) return volts;
    return refuse(`Hold CV output ${index} at its ${point} point with "calibrate_hold", and then measure it.`);
  }

  private keep(kind: JackKind, index: number, trim: Trim | undefined): Outcome["storing"] {
    const jack = this.jackAt(kind, index);

    this.taken.delete(jack);
    if (kind === "cv_out") this.exchange.heldCvOut[index - 1] = Number.NaN;
    this.apply(kind, index, trim);
    if (this.home === undefined) return undefined;
    return storeTrim(this.home, this.board.name, kind, index, trim).catch((error) => {
      throw new UserError(`${messageOf(error)} The change lasts until a restart.`);
    });
  }

  private apply(kind: JackKind, index: number, trim: Trim | undefined): void {
    const { gains, offsets } = this.exchange.trims[kind];
    gains[index - 1] = trim?.gain ?? 1;
    offsets[index - 1] = trim?.offset_volts ?? 0;
    this.calibrated[trim ? "add" : "delete"](this.jackAt(kind, index));
    wakeI2c(this.exchange);
  }

  private jackAt(kind: JackKind, index: number): CvJack {
    const jacks = this.board[kind];
    const lack = `The board ${quote(this.board.name)} has no ${JACK_NAMES[kind]} ${index}.`;
    return jacks[index - 1] ?? refuse(`${lack} It has ${jacks.length || "none"}.`);
  }
}
