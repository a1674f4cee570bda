import type { Board } from "../../../hw/boards/board.js";
import { inputPins, outputPins } from "../../../hw/boards/pins.js";
import type { Buses, GpioLines } from "../../../hw/buses/buses.js";
import type { Jacks } from "../../engine/jacks.js";
import { AnalogInputs } from "./analog-inputs.js";
import { DigitalInputs } from "./digital-inputs.js";
import { type Exchange, type Reporter, TIMING } from "./exchange.js";
import { Outputs } from "./outputs.js";

export const SCAN_MS = 1;

/** For a board that has nothing on GPIO, and so should not need it. */
const NO_LINES: GpioLines = { read: () => false, write() {}, drain: () => 0, close() {} };

/** All of a board that is on GPIO and SPI. It has no clock of its own, so that a render can run it in its own time. */
export class Scanner {
  readonly analog: AnalogInputs;
  private readonly lines: GpioLines;
  private readonly digital: DigitalInputs;
  private readonly outputs: Outputs;
  private scanMs = Number.NEGATIVE_INFINITY;

  constructor(
    board: Board,
    buses: Buses,
    jacks: Jacks,
    private readonly exchange: Exchange,
    report: Reporter,
  ) {
    const [inputs, outputs] = [inputPins(board), outputPins(board)];
    this.lines = inputs.length + outputs.length > 0 ? buses.gpio(inputs, outputs) : NO_LINES;
    this.analog = new AnalogInputs(board, jacks, exchange, report);
    try {
      this.analog.open(buses);
      this.digital = new DigitalInputs(board, this.lines, jacks, exchange, report);
      this.outputs = new Outputs(board, this.lines, jacks, exchange);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** Does what is due, and returns when there will be more. */
  run(nowMs: number): number {
    const edgeMs = this.outputs.play(nowMs);
    if (nowMs >= this.scanMs) {
      // Edges go first, as the conversions take a third of a scan on the wire.
      this.digital.scan(nowMs);
      this.analog.scan(nowMs);
      const { timing } = this.exchange;
      timing[TIMING.scans] = (timing[TIMING.scans] ?? 0) + 1;
      // Scans keep to their grid, but those that were missed are not made up for.
      this.scanMs = nowMs < this.scanMs + SCAN_MS ? this.scanMs + SCAN_MS : nowMs + SCAN_MS;
    }
    return Math.min(edgeMs, this.scanMs);
  }

  close(): void {
    try {
      this.outputs.close();
    } finally {
      this.release();
    }
  }

  private release(): void {
    this.analog.close();
    this.lines.close();
  }
}
