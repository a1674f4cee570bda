// Finds the pins, addresses and channels that two parts of a board both want.
import { quote } from "../../src/rack/names.js";
import type { Path, Problem } from "../../src/rack/problems.js";
import { hex } from "../buses/buses.js";
import { type Board, type Channel, isI2c, isSpi } from "./board.js";
import { findHat, type Hat, I2S_PINS } from "./hats.js";

/** The pins of the buses that are on the header by default. Others are placed by their overlays. */
const SPI_PINS = [
  { data: [9, 10, 11], selects: [8, 7] },
  { data: [19, 20, 21], selects: [18, 17, 16] },
];
const I2C_1_PINS = [2, 3];
const HAT_EEPROM_PINS = [0, 1];

/** One problem for each clash, naming both sides. `hat` tries the board with another HAT than its own. */
export function findClashes(board: Board, hat: Hat | undefined = findHat(board.hat)): Problem[] {
  const owners = new Map<string, string>();
  const problems: Problem[] = [];
  const take = (thing: string, owner: string, ...path: Path): void => {
    const earlier = owners.get(thing);
    if (earlier === undefined) owners.set(thing, owner);
    else if (earlier !== owner) {
      problems.push({ path, message: `${thing} is taken by both ${earlier} and ${owner}. Move one of them.` });
    }
  };
  const takePins = (pins: readonly number[], owner: string, ...path: Path): void => {
    for (const pin of pins) take(`Pin ${pin}`, owner, ...path);
  };
  const takeAddress = (bus: number, address: number, owner: string, ...path: Path): void =>
    take(`Address ${hex(address)} of I2C bus ${bus}`, owner, ...path);
  const takeChannel = ({ chip, channel }: Channel, owner: string, ...path: Path): void =>
    take(`Channel ${channel} of ${quote(chip)}`, owner, ...path);

  const hatName = hat ? `the ${hat.title} HAT` : "the audio HAT";
  takePins([...HAT_EEPROM_PINS, ...I2S_PINS, ...(hat?.pins ?? [])], hatName);
  for (const address of hat?.addresses ?? []) takeAddress(1, address, hatName);
  if (hat?.addresses.length || board.chips.some((chip) => isI2c(chip) && chip.i2c === 1)) {
    takePins(I2C_1_PINS, "I2C bus 1");
  }

  for (const chip of board.chips) {
    const owner = `the ${chip.type} ${quote(chip.id)}`;
    if (isSpi(chip)) {
      const pins = SPI_PINS[chip.spi];
      const select = pins?.selects[chip.select];
      takePins(pins?.data ?? [], `SPI bus ${chip.spi}`, "chips", chip.id);
      if (select === undefined) take(`Chip select ${chip.select} of SPI bus ${chip.spi}`, owner, "chips", chip.id);
      else takePins([select], `the chip select of ${owner}`, "chips", chip.id);
    } else takeAddress(chip.i2c, chip.address, owner, "chips", chip.id);
  }

  for (const [i, { pin }] of board.gate_in.entries()) takePins([pin], `gate input ${i + 1}`, "gate_in", i);
  for (const [i, { pin }] of board.gate_out.entries()) takePins([pin], `gate output ${i + 1}`, "gate_out", i);
  if (board.led) takePins([board.led.pin], "the LED", "led");
  if (board.encoder) {
    takePins([board.encoder.a], "the encoder's A", "encoder", "a");
    takePins([board.encoder.b], "the encoder's B", "encoder", "b");
  }
  for (const { name, pin } of board.buttons) takePins([pin], `the ${quote(name)} button`, "buttons", name);

  for (const [i, jack] of board.cv_in.entries()) takeChannel(jack, `CV input ${i + 1}`, "cv_in", i);
  for (const [i, jack] of board.cv_out.entries()) takeChannel(jack, `CV output ${i + 1}`, "cv_out", i);
  for (const [i, pot] of board.pots.entries()) if (!pot.summed) takeChannel(pot, `pot ${i + 1}`, "pots", i);
  return problems;
}
