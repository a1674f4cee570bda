// The format of a board's file.

import * as v from "valibot";
import { matchName, quote, suggest } from "../../src/rack/names.js";
import { DataError, readEach, refuse, within } from "../../src/rack/problems.js";
import {
  conform,
  dictionary,
  flag,
  formatVersion,
  list,
  number,
  oneOf,
  shape,
  text,
  whole,
} from "../../src/rack/shapes.js";
import { isTable, overlay } from "../../src/rack/tables.js";
import { hex } from "../buses/buses.js";
import { CHIP_TYPES, type ChipType } from "../chips/catalog.js";
import {
  type Board,
  BUTTON_NAMES,
  type Channel,
  type Chip,
  GPIO_BACKENDS,
  I2C_BACKENDS,
  isI2c,
  MOST_JACKS,
  PIN_COUNT,
  SPI_BACKENDS,
} from "./board.js";
import { findClashes } from "./clashes.js";
import { HATS } from "./hats.js";

const BOARD_FORMAT = 1;
const MOST_CHIPS = 16;

const pin = whole(0, PIN_COUNT - 1);
const input = shape({ pin, active_low: v.optional(flag, true), pull_up: v.optional(flag, true) });
const output = shape({ pin, active_low: v.optional(flag, false) });
const channel = { chip: text, channel: whole(0, 7), inverted: v.optional(flag, false) };
const cvJack = shape({
  ...channel,
  min_volts: v.optional(number(-15, 15), -5),
  max_volts: v.optional(number(-15, 15), 5),
});

function jacks<const S extends v.GenericSchema>(item: S) {
  return v.optional(v.pipe(list(item), v.maxLength(MOST_JACKS, `can have ${MOST_JACKS} items at the most.`)), []);
}

const chipShape = shape({
  type: oneOf(Object.keys(CHIP_TYPES) as ChipType[]),
  bus: v.optional(whole(0, 31)),
  select: v.optional(whole(0, 2)),
  // JSON has no hexadecimal numbers, and data sheets have no others.
  address: v.optional(v.union([v.string(), v.number()], 'should be an address like "0x3C".')),
  optional: v.optional(flag),
});

const boardShape = shape({
  format: v.optional(formatVersion(BOARD_FORMAT)),
  extends: v.optional(text),
  description: v.optional(text, ""),
  simulated: v.optional(flag, false),
  hat: v.nullish(oneOf(HATS.map(({ name }) => name))),
  backends: v.optional(
    shape({
      gpio: v.optional(oneOf(GPIO_BACKENDS), "kernel"),
      spi: v.optional(oneOf(SPI_BACKENDS), "kernel"),
      i2c: v.optional(oneOf(I2C_BACKENDS), "i2c-bus"),
      gpio_chip: v.optional(text),
    }),
    {},
  ),
  chips: v.optional(dictionary(v.nullable(chipShape)), {}),
  pots: jacks(shape({ ...channel, summed: v.optional(flag, false) })),
  cv_in: jacks(cvJack),
  cv_out: jacks(cvJack),
  gate_in: jacks(input),
  gate_out: jacks(output),
  led: v.nullish(output),
  encoder: v.nullish(
    shape({
      a: pin,
      b: pin,
      transitions: v.optional(v.picklist([1, 2, 4], "should be 1, 2 or 4."), 4),
      reversed: v.optional(flag, false),
    }),
  ),
  buttons: v.optional(shape(Object.fromEntries(BUTTON_NAMES.map((name) => [name, v.nullish(input)]))), {}),
});

function readChip({ type, bus, select, address, optional }: v.InferOutput<typeof chipShape>, id: string): Chip {
  if (type === "MCP3008" || type === "MCP3208") {
    if (address !== undefined) refuse(`The ${type} is on SPI, and has no address. Give its "select".`, "address");
    if (optional) refuse(`The ${type} cannot be optional, as SPI cannot tell whether a chip is there.`, "optional");
    return { id, type, spi: bus ?? 0, select: select ?? 0 };
  }
  if (select !== undefined) refuse(`The ${type} is on I2C, and has no chip select. Give its "address".`, "select");
  const allowed: readonly number[] = CHIP_TYPES[type].addresses;
  const chosen = Number(address ?? allowed[0]);
  if (!allowed.includes(chosen)) {
    const choices = allowed.map((each) => quote(hex(each))).join(", ");
    refuse(`The ${type} cannot have the address ${quote(String(address))}. Choose from ${choices}.`, "address");
  }
  return { id, type, i2c: bus ?? 1, address: chosen, optional: optional ?? false };
}

function checkChannel(chips: readonly Chip[], role: string, { chip: id, channel }: Channel): void {
  const fitting = chips.filter(({ type }) => CHIP_TYPES[type].role === role);
  const ids = fitting.map((chip) => chip.id);
  const { type } =
    fitting[ids.indexOf(id)] ?? refuse(`There is no ${role} ${quote(id)} in "chips". ${suggest(id, ids)}`, "chip");
  const { channels } = CHIP_TYPES[type];
  if (channel >= channels) refuse(`The ${type} has channels 0 to ${channels - 1}, not ${channel}.`, "channel");
}

function checkJacks(board: Board): void {
  for (const key of ["pots", "cv_in", "cv_out"] as const) {
    within([key], () =>
      readEach<number, Board[typeof key][number], void>(board[key].entries(), (jack) => {
        checkChannel(board.chips, key === "cv_out" ? "DAC" : "ADC", jack);
        if ("min_volts" in jack && jack.min_volts >= jack.max_volts) {
          refuse('"min_volts" should be below "max_volts". For an inverting stage, add "inverted": true.');
        }
      }),
    );
  }
}

/** Checks a board's file. `shipped` gives the content of the file that an "extends" names. */
export function conformBoard(value: unknown, name: string, shipped: (name: string) => unknown): Board {
  const extend = (content: unknown): unknown => {
    const base = isTable(content) ? content.extends : undefined;
    return typeof base === "string" ? overlay(extend(within(["extends"], () => shipped(base))), content) : content;
  };
  const { format: _format, extends: _base, ...file } = conform(boardShape, extend(value), "The board");
  const fitted = Object.entries(file.chips).flatMap(([id, chip]) =>
    chip ? [[id, chip] as [string, typeof chip]] : [],
  );
  if (fitted.length > MOST_CHIPS) refuse(`A board can have ${MOST_CHIPS} chips at the most.`, "chips");
  const chips = within(["chips"], () => readEach(fitted, readChip));
  const [screen, second] = chips.filter(isI2c).filter(({ type }) => CHIP_TYPES[type].role === "screen");
  if (screen && second) {
    refuse(`${quote(screen.id)} and ${quote(second.id)} are both screens. A board has one.`, "chips", second.id);
  }

  const ids = chips.map(({ id }) => id);
  const respell = <C extends Channel>(channels: C[]): C[] =>
    channels.map((each) => ({ ...each, chip: matchName(each.chip, ids) ?? each.chip }));

  const board: Board = {
    ...file,
    pots: respell(file.pots),
    cv_in: respell(file.cv_in),
    cv_out: respell(file.cv_out),
    name,
    chips,
    screen,
    hat: file.hat ?? undefined,
    led: file.led ?? undefined,
    encoder: file.encoder ?? undefined,
    buttons: BUTTON_NAMES.flatMap((button) => {
      const line = file.buttons[button];
      return line ? [{ ...line, name: button }] : [];
    }),
  };
  checkJacks(board);
  const clashes = findClashes(board);
  if (clashes.length > 0) throw new DataError(clashes);
  return board;
}
