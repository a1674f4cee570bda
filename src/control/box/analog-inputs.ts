import { type Board, type Channel, channelsOf, isSpi, voltsAt } from "../../../hw/boards/board.js";
import type { Buses, SpiDevice } from "../../../hw/buses/buses.js";
import { MCP3X08_SPEED_HZ, Mcp3x08 } from "../../../hw/chips/mcp3x08.js";
import type { Jacks } from "../../engine/jacks.js";
import type { Exchange, Reporter } from "./exchange.js";
import { CV_JUMP, PotFilter, Smoother } from "./filters.js";
import { Presence } from "./presence.js";

/** How many readings are averaged at rest. An ADC on I2C gives fewer, and cleaner ones. */
const SPI_MEMORY = 16;
const I2C_MEMORY = 4;
/** For calibration, which can afford a quarter of a second. */
const MEAN_MEMORY = 256;
/** A parameter ramps for 10 ms, so more frequent events would not be heard. */
const POT_EVENT_MS = 8;

type Listener = (level: number, nowMs: number) => void;

/** Reads the pots and CV inputs into the rack's jacks. */
export class AnalogInputs {
  private readonly devices: SpiDevice[] = [];
  private readonly readers: ((nowMs: number) => void)[] = [];
  /** By chip and channel. */
  private readonly listeners: Listener[][][];
  /** `value` is what was last reported. */
  private readonly pots: { filter: PotFilter; value?: number; reportedMs: number }[] = [];

  constructor(
    private readonly board: Board,
    private readonly jacks: Jacks,
    private readonly exchange: Exchange,
    private readonly report: Reporter,
  ) {
    this.listeners = board.chips.map(() => []);
    for (const [index, jack] of board.cv_in.entries()) {
      const smoother = new Smoother(CV_JUMP, this.memoryOf(jack));
      const mean = new Smoother(4 * CV_JUMP, MEAN_MEMORY);
      const { gains, offsets } = exchange.trims.cv_in;
      this.listen(jack, (level) => {
        jacks.volts[index] = voltsAt(jack, smoother.take(level)) * (gains[index] ?? 1) + (offsets[index] ?? 0);
        exchange.meanCvIn[index] = voltsAt(jack, mean.take(level));
        if (Math.abs(smoother.level - mean.level) > CV_JUMP / 2) mean.readings = 0;
        exchange.steadyReadings[index] = Math.min(mean.readings, MEAN_MEMORY);
      });
    }
    for (const [index, pot] of board.pots.entries()) {
      this.forgetPot(index);
      this.listen(pot, (level, nowMs) => this.takePot(index, pot.inverted ? 1 - level : level, nowMs));
    }
  }

  /** Opens the ADCs on SPI. Those on I2C are read by the I2C thread, which leaves their levels in the exchange. */
  open(buses: Buses): void {
    for (const [c, chip] of this.board.chips.entries()) {
      const channels = channelsOf(this.board, chip);
      if (channels.length === 0) continue;
      if (!isSpi(chip)) {
        this.readers.push(this.slowReader(c, channels));
        continue;
      }
      const device = buses.spi(chip.spi, chip.select, MCP3X08_SPEED_HZ);
      this.devices.push(device);
      const presence = new Presence(chip, this.exchange.missing.subarray(c), this.report);
      this.readers.push(this.spiReader(c, channels, new Mcp3x08(device, chip.type, channels), presence));
    }
  }

  scan(nowMs: number): void {
    for (const read of this.readers) read(nowMs);
  }

  /** The pot's next position is reported as its first. */
  forgetPot(index: number): void {
    const pot = this.board.pots[index];
    if (pot) this.pots[index] = { filter: new PotFilter(this.memoryOf(pot)), reportedMs: Number.NEGATIVE_INFINITY };
  }

  close(): void {
    for (const device of this.devices) device.close();
  }

  private spiReader(chip: number, channels: number[], adc: Mcp3x08, presence: Presence): (nowMs: number) => void {
    return (nowMs) => {
      if (nowMs < presence.retryMs) return;
      let levels: Float64Array;
      try {
        levels = adc.read();
      } catch (error) {
        presence.failed(error, nowMs);
        return;
      }
      presence.answered();
      for (let i = 0; i < channels.length; i++) this.deliver(chip, channels[i] ?? 0, levels[i] ?? 0, nowMs);
    };
  }

  private slowReader(chip: number, channels: number[]): (nowMs: number) => void {
    const { levels, counts } = this.exchange.slowInputs[chip] as Exchange["slowInputs"][number];
    const seen = new Int32Array(counts.length);
    return (nowMs) => {
      for (const channel of channels) {
        const count = Atomics.load(counts, channel);
        if (count !== seen[channel]) this.deliver(chip, channel, levels[channel] ?? 0, nowMs);
        seen[channel] = count;
      }
    };
  }

  private deliver(chip: number, channel: number, level: number, nowMs: number): void {
    for (const listener of this.listeners[chip]?.[channel] ?? []) listener(level, nowMs);
  }

  private takePot(index: number, level: number, nowMs: number): void {
    const pot = this.pots[index];
    if (!pot) return;
    const value = pot.filter.take(level, nowMs);
    this.jacks.pots[index] = value;
    if (value === pot.value || !pot.filter.known || nowMs < pot.reportedMs + POT_EVENT_MS) return;
    const initial = pot.value === undefined;
    pot.value = value;
    pot.reportedMs = nowMs;
    this.report({ kind: "pot", index: index + 1, value, initial });
  }

  private listen({ chip, channel }: Channel, listener: Listener): void {
    const channels = this.listeners[this.board.chips.findIndex(({ id }) => id === chip)] ?? [];
    channels[channel] = [...(channels[channel] ?? []), listener];
  }

  private memoryOf({ chip }: Channel): number {
    return this.board.chips.some((each) => each.id === chip && isSpi(each)) ? SPI_MEMORY : I2C_MEMORY;
  }
}
