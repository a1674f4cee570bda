import { type Board, channelsOf, type I2cChip, isI2c, levelAt } from "../../../hw/boards/board.js";
import type { Buses, I2cBus } from "../../../hw/buses/buses.js";
import { Ads1115 } from "../../../hw/chips/ads1115.js";
import { Mcp4728 } from "../../../hw/chips/mcp4728.js";
import { Oled } from "../../../hw/chips/oled.js";
import { type Exchange, type Reporter, SIGNAL, type SlowInputs } from "./exchange.js";
import { Presence } from "./presence.js";

/** Quicker than a hand can pull a plug and put it back, which leaves a chip without its settings. */
const CHECK_MS = 250;
/** How soon to ask again after an ADC that is still converting. */
const POLL_MS = 0.2;
const NEVER = Number.POSITIVE_INFINITY;

/** One chip's share of the bus. No call holds the bus for more than about a millisecond. */
interface Task {
  start(nowMs: number): void;
  /** Returns when to call it again, even if nothing has changed. */
  step(nowMs: number): number;
  /** Throws if the chip has gone. */
  check?(): void;
  stop?(): void;
}

function screenTask(oled: Oled, { signals, frame }: Exchange): Task {
  let version: number | undefined;
  return {
    start: (nowMs) => oled.start(nowMs),
    step(nowMs) {
      // A frame that is copied while it is being written gets a new version, and is copied again.
      const latest = Atomics.load(signals, SIGNAL.frameVersion);
      if (latest !== version) oled.frame.set(frame);
      version = latest;
      oled.contrast = signals[SIGNAL.contrast] ?? 0;
      oled.on = signals[SIGNAL.screenOn] === 1;
      return oled.update(nowMs);
    },
    check: () => oled.ping(),
    stop: () => oled.stop(),
  };
}

function adcTask(adc: Ads1115, { levels, counts }: SlowInputs): Task {
  return {
    start: (nowMs) => adc.start(nowMs),
    step(nowMs) {
      const result = adc.collect(nowMs);
      if (result) {
        levels[result.channel] = result.level;
        Atomics.add(counts, result.channel, 1);
        adc.start(nowMs);
      }
      return Math.max(adc.dueMs, nowMs + POLL_MS);
    },
  };
}

function dacTask(dac: Mcp4728, chip: I2cChip, board: Board, { cvOut, heldCvOut, trims }: Exchange): Task {
  const { gains, offsets } = trims.cv_out;
  const levelsFor = (wanted: ArrayLike<number>, held: ArrayLike<number>): number[] => {
    const levels = [0, 0, 0, 0];
    for (const [index, jack] of board.cv_out.entries()) {
      const trimmed = ((wanted[index] ?? 0) - (offsets[index] ?? 0)) / (gains[index] ?? 1);
      const volts = held[index] ?? Number.NaN;
      if (jack.chip === chip.id) levels[jack.channel] = levelAt(jack, Number.isNaN(volts) ? trimmed : volts);
    }
    return levels;
  };
  const start = (): void => dac.start(levelsFor(cvOut, heldCvOut));
  return {
    start,
    step() {
      dac.write(levelsFor(cvOut, heldCvOut));
      return NEVER;
    },
    check: start,
    stop: () => dac.write(levelsFor([], [])),
  };
}

/** All of a board that is on I2C. The chips take turns, and any of them may come and go. */
export class I2cChips {
  private readonly buses = new Map<number, I2cBus>();
  private readonly chips: { task: Task; presence: Presence; checkMs: number }[] = [];

  constructor(board: Board, buses: Buses, exchange: Exchange, report: Reporter) {
    for (const [index, chip] of board.chips.entries()) {
      if (!isI2c(chip)) continue;
      const bus = this.buses.get(chip.i2c) ?? buses.i2c(chip.i2c);
      this.buses.set(chip.i2c, bus);
      const presence = new Presence(chip, exchange.missing.subarray(index), report);
      const add = (task: Task): unknown => this.chips.push({ task, presence, checkMs: 0 });
      const channels = channelsOf(board, chip);
      if (chip.type === "MCP4728") add(dacTask(new Mcp4728(bus, chip.address), chip, board, exchange));
      else if (chip.type !== "ADS1115") add(screenTask(new Oled(bus, chip.address, chip.type), exchange));
      else if (channels.length > 0) {
        add(adcTask(new Ads1115(bus, chip.address, channels), exchange.slowInputs[index] as SlowInputs));
      }
    }
  }

  /** Gives each chip one turn, and returns when another is wanted. `now` is read anew, as a turn takes time. */
  run(now: () => number): number {
    let nextMs = NEVER;
    for (const chip of this.chips) {
      const { task, presence } = chip;
      const nowMs = now();
      try {
        if (nowMs >= presence.retryMs) {
          if (!presence.present) task.start(nowMs);
          else if (nowMs >= chip.checkMs) task.check?.();
          if (nowMs >= chip.checkMs) chip.checkMs = nowMs + CHECK_MS;
          nextMs = Math.min(nextMs, task.step(nowMs));
          presence.answered();
        }
      } catch (error) {
        presence.failed(error, nowMs);
      }
      nextMs = Math.min(nextMs, presence.present ? chip.checkMs : presence.retryMs);
    }
    return nextMs;
  }

  /** Leaves the screen dark and the outputs at 0 V. */
  close(): void {
    for (const { task, presence } of this.chips) {
      try {
        if (presence.present) task.stop?.();
      } catch {
        // A chip that has just gone needs no putting to rest.
      }
    }
    for (const bus of this.buses.values()) bus.close();
  }
}
