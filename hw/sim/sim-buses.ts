import { type Board, type Chip, type I2cChip, isI2c, isSpi, levelAt, voltsAt } from "../boards/board.js";
import {
  type Buses,
  type GpioLines,
  type I2cBus,
  type InputPin,
  NoAnswer,
  type OutputPin,
  type SpiDevice,
} from "../buses/buses.js";
import { Ads1115Model, type I2cModel, Mcp3x08Model, Mcp4728Model, type Sampler } from "./converters.js";
import { GpioModel } from "./gpio-model.js";
import { OledModel } from "./oled-model.js";
import { FLAW, voltsOf, type World } from "./world.js";

/** Buses with models of a board's chips on them, wired to a world. Each thread makes its own. */
export class SimBuses implements Buses {
  private noiseState = 1;

  constructor(
    private readonly board: Board,
    private readonly world: World,
    private readonly now: () => number,
  ) {}

  gpio(_inputs: readonly InputPin[], outputs: readonly OutputPin[]): GpioLines {
    return new GpioModel(this.board, this.world, this.now, outputs);
  }

  spi(bus: number, select: number): SpiDevice {
    const chip = this.board.chips.filter(isSpi).find((each) => each.spi === bus && each.select === select);
    const model = chip && new Mcp3x08Model(chip.type === "MCP3008" ? 10 : 12, this.samplerOf(chip));
    return {
      // SPI has no acknowledgement: with no chip there, the Pi's pull-down is all that answers.
      transfer: (send, receive, wordBytes) =>
        model && this.replugsOf(chip) % 2 === 0 ? model.transfer(send, receive, wordBytes) : receive.fill(0),
      close() {},
    };
  }

  i2c(bus: number): I2cBus {
    const chips = this.board.chips.filter(isI2c).filter(({ i2c }) => i2c === bus);
    const powered = new Map<number, { model: I2cModel; replugs: number }>();
    const reach = (address: number): I2cModel => {
      const chip = chips.find((each) => each.address === address);
      const replugs = chip ? this.replugsOf(chip) : 1;
      if (!chip || replugs % 2 !== 0) throw new NoAnswer(address);
      // A chip that has been out has forgotten everything.
      const known = powered.get(address);
      const model = known?.replugs === replugs ? known.model : this.modelOf(chip);
      powered.set(address, { model, replugs });
      return model;
    };
    return {
      write: (address, bytes) => reach(address).write(bytes),
      read: (address, into) => reach(address).read(into),
      close() {},
    };
  }

  private replugsOf(chip: Chip): number {
    return this.world.replugs[this.board.chips.indexOf(chip)] ?? 0;
  }

  private modelOf(chip: I2cChip): I2cModel {
    if (chip.type === "ADS1115") return new Ads1115Model(this.samplerOf(chip), this.now);
    if (chip.type !== "MCP4728") return new OledModel(chip.type, this.world);
    return new Mcp4728Model((channel, level) => {
      for (const [index, jack] of this.board.cv_out.entries()) {
        if (jack.chip === chip.id && jack.channel === channel)
          this.world.cvOut[index] = this.skew(voltsAt(jack, level));
      }
    });
  }

  private samplerOf(chip: Chip): Sampler {
    const levels = Array.from({ length: 8 }, (_, channel) => this.wireTo(chip, channel));
    return (channel, codes) => Math.round((levels[channel]?.() ?? 0) * codes) + this.noise();
  }

  /** What gives the level at an ADC's input, as a share of full scale. */
  private wireTo(chip: Chip, channel: number): () => number {
    const { board, world } = this;
    const [potIndex = -1, cvIndex = -1] = [board.pots, board.cv_in].map((inputs) =>
      inputs.findIndex((input) => input.chip === chip.id && input.channel === channel),
    );
    const [pot, jack, source] = [board.pots[potIndex], board.cv_in[cvIndex], world.sources[cvIndex]];
    const position = (): number => (pot?.inverted ? 1 - (world.pots[potIndex] ?? 0) : (world.pots[potIndex] ?? 0));
    if (!jack || !source) return position;
    const level = (): number => levelAt(jack, this.skew(voltsOf(source, this.now())));
    return pot ? () => level() + position() - 0.5 : level;
  }

  /** The error of a jack's resistors. Pots have none, being fed from the ADC's own reference. */
  private skew(volts: number): number {
    const { flaws } = this.world;
    return volts * (1 + (flaws[FLAW.gainError] ?? 0)) + (flaws[FLAW.offsetVolts] ?? 0);
  }

  /** Whole steps, evenly spread, and the same in every run. */
  private noise(): number {
    const steps = this.world.flaws[FLAW.noiseSteps];
    if (!steps) return 0;
    this.noiseState = (Math.imul(this.noiseState, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.noiseState / 2 ** 32) * (2 * steps + 1)) - steps;
  }
}
