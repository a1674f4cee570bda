import type { Board } from "../../../hw/boards/board.js";
import { SimBuses } from "../../../hw/sim/sim-buses.js";
import { Simulator } from "../../../hw/sim/simulator.js";
import type { Patch, PortRef } from "../../rack/patch.js";
import type { Instrument } from "../instrument.js";
import { warningFor, warnOfAbsentJacks } from "./absent-jacks.js";
import { readBoard } from "./board-store.js";
import { Box } from "./box.js";
import { boxCommands } from "./commands.js";
import type { Report } from "./exchange.js";
import { I2cChips } from "./i2c-chips.js";
import { Scanner } from "./scanner.js";

/** A simulated box in a render's own time: the same scanner and drivers, on this thread. It starts uncalibrated. */
export class OfflineBox extends Box {
  readonly simulator: Simulator;

  private readonly scanner: Scanner;
  private readonly chips: I2cChips;
  /** The time of the scan that is running, or else of the next. */
  private timeMs: number;
  /** The pots that have been moved. The others read zero, and count as standing nowhere. */
  private readonly moved = new Set<number>();

  constructor(instrument: Instrument, board: Board) {
    super(instrument, board);
    this.timeMs = 1000 * instrument.seconds;
    this.simulator = new Simulator(
      board,
      () => 1000 * instrument.seconds,
      (pot) => {
        if (!this.moved.has(pot)) this.scanner.analog.forgetPot(pot - 1);
        this.moved.add(pot);
      },
    );
    this.simulator.world.pots.fill(0);

    const buses = new SimBuses(board, this.simulator.world, this.now);
    const report = (event: Report): void => {
      if (event.kind !== "pot") this.receive(event);
      else if (this.moved.has(event.index)) this.receive({ ...event, initial: false });
    };
    this.scanner = new Scanner(board, buses, instrument.engine.jacks, this.exchange, report);
    this.chips = new I2cChips(board, buses, this.exchange, report);
  }

  /** Runs the scans that are due before the next block. */
  advance(): void {
    const untilMs = 1000 * this.instrument.seconds;
    while (this.timeMs <= untilMs) {
      const nextMs = this.scanner.run(this.timeMs);
      this.chips.run(this.now);
      this.timeMs = nextMs;
    }
  }

  private readonly now = (): number => this.timeMs;
}

/** The box of a render. It is built when it is first asked for, so a render that does without it pays nothing. */
export class BoxOnDemand {
  private built: OfflineBox | undefined;

  /** The default is the reference board as it ships, whatever the user's own boards are called. */
  constructor(
    private readonly instrument: Instrument,
    private board?: Board,
  ) {
    instrument.commands.add(boxCommands(() => this.box));
    warnOfAbsentJacks(instrument, () => this.chosenBoard());
  }

  get box(): OfflineBox {
    this.built ??= new OfflineBox(this.instrument, this.chosenBoard());
    return this.built;
  }

  /** A jack that is only tapped has no cable to draw the usual warning. */
  checkTap(patch: Patch, tap: PortRef): void {
    for (const warning of warningFor(patch, tap, () => this.chosenBoard())) this.instrument.notify("warn", warning);
  }

  advance(): void {
    this.built?.advance();
  }

  private chosenBoard(): Board {
    this.board ??= readBoard("sim");
    return this.board;
  }
}
