import { EventEmitter } from "node:events";
import type { Board, ButtonName } from "../../../hw/boards/board.js";
import type { Simulator } from "../../../hw/sim/simulator.js";
import { UserError } from "../../rack/problems.js";
import type { Instrument } from "../instrument.js";
import { Calibration } from "./calibration.js";
import { type Exchange, isHigh, newExchange, type Report, SIGNAL, TIMING, wakeI2c } from "./exchange.js";
import { pressButton, stepPreset } from "./stepping.js";

/** The least that always works: an edge waits up to a scan to be read, and must be there before its block starts. */
const GATE_LATENCY_MS = 1.8;

interface Events {
  /** Pots count from 1, and go from 0 to 1. `initial` marks a first reading, which is no movement. */
  pot: [index: number, value: number, initial: boolean];
  /** Detents; clockwise is positive. */
  turn: [steps: number];
  button: [name: ButtonName, pressed: boolean];
}

/** What is at each pot and jack. A trigger is too short to be seen by looking, so its jack also counts pulses. */
export interface Readings {
  readonly pots: number[];
  /** In volts, calibrated. */
  readonly cv_in: number[];
  readonly cv_out: number[];
  readonly gate_in: boolean[];
  readonly gate_out: boolean[];
  readonly gate_in_pulses: number[];
  readonly gate_out_pulses: number[];
  /** How far the encoder has been turned clockwise since the start. */
  readonly detents: number;
  /** Of those that have been touched. */
  readonly buttons: Partial<Record<ButtonName, { readonly held: boolean; readonly presses: number }>>;
  /** The ids of the chips that do not answer. */
  readonly missing: string[];
  readonly scans: number;
}

/** A board joined to an instrument. Its pots play the pot pages, and its jacks reach HardwareIn and HardwareOut. */
export abstract class Box extends EventEmitter<Events> {
  readonly calibration: Calibration;
  protected readonly exchange: Exchange;
  private detents = 0;
  private readonly buttons: Readings["buttons"] = {};

  /** Calibration is kept in `home`, if there is one. */
  constructor(
    readonly instrument: Instrument,
    readonly board: Board,
    home?: string,
  ) {
    super();
    this.setMaxListeners(0);
    this.exchange = newExchange(board);
    this.calibration = new Calibration(board, this.exchange, home);
    this.setScreen({ contrast: instrument.settings.screen.contrast, on: true });
    const followSettings = (): void => {
      const { gate_delay_ms, encoder } = instrument.settings;
      this.exchange.timing[TIMING.gateLatencyMs] = GATE_LATENCY_MS + gate_delay_ms;
      this.exchange.signals[SIGNAL.encoderTransitions] = encoder.transitions ?? 0;
      this.exchange.signals[SIGNAL.encoderReversed] = Number(encoder.reversed);
    };
    followSettings();
    this.on("turn", (steps) => {
      this.detents += steps;
    });
    this.on("button", (name, held) => {
      this.buttons[name] = { held, presses: (this.buttons[name]?.presses ?? 0) + Number(held) };
    });
    instrument.on("settings", followSettings);
  }

  /** The controls and lights of a simulated board. A real one has none. */
  abstract readonly simulator: Simulator | undefined;

  readings(): Readings {
    const { board, exchange } = this;
    const { pots, volts } = this.instrument.engine.jacks;

    const pulses = (changes: Int32Array): number[] => Array.from(changes, (count) => (count + 1) >>> 1);
    return {
      pots: [...pots.subarray(0, board.pots.length)],
      cv_in: [...volts.subarray(0, board.cv_in.length)],
      cv_out: [...exchange.cvOut],
      gate_in: Array.from(exchange.gateIn, isHigh),
      gate_out: Array.from(exchange.gateOut, isHigh),
      gate_in_pulses: pulses(exchange.gateIn),
      gate_out_pulses: pulses(exchange.gateOut),
      detents: this.detents,
      buttons: { ...this.buttons },
      missing: board.chips.filter((_, index) => exchange.missing[index]).map(({ id }) => id),
      scans: exchange.timing[TIMING.scans] ?? 0,
    };
  }

  /** Copies a frame (see `FRAME_BYTES`) for the screen. It never waits, and only what has changed is sent. */
  show(frame: Uint8Array): void {
    this.exchange.frame.set(frame);
    Atomics.add(this.exchange.signals, SIGNAL.frameVersion, 1);
    wakeI2c(this.exchange);
  }

  /** Contrast goes from 0, which is dim but not dark, to 1. */
  setScreen({ contrast, on }: { contrast?: number | undefined; on?: boolean | undefined }): void {
    const { signals } = this.exchange;
    if (contrast !== undefined) signals[SIGNAL.contrast] = Math.min(Math.max(Math.round(255 * contrast), 1), 255);
    if (on !== undefined) signals[SIGNAL.screenOn] = Number(on);
    wakeI2c(this.exchange);
  }

  /** What a control is refused, such as a preset that does not load, is a notice: there is no one to throw it to. */
  protected receive(report: Report): void {
    try {
      this.obey(report);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.instrument.notify("error", error.message);
    }
  }

  private obey(report: Report): void {
    const { instrument, board } = this;
    if (report.kind === "notice") instrument.notify(report.level, report.message);
    else if (report.kind === "pot") {
      instrument.pots[report.initial ? "place" : "move"](report.index, report.value);
      this.emit("pot", report.index, report.value, report.initial);
    } else if (report.kind === "turn") {
      if (!board.screen) stepPreset(instrument, report.steps);
      this.emit("turn", report.steps);
    } else {
      if (report.pressed) pressButton(instrument, board, report.name);
      this.emit("button", report.name, report.pressed);
    }
  }
}
