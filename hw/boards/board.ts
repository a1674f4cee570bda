// What a board is, once its file has been checked. It is plain data, and can be sent to a worker.
import type { ChipType, SpiChipType } from "../chips/catalog.js";
import type { EncoderSettings } from "../chips/encoder.js";

/** The most pots, and jacks of each kind, that a board can have. */
export const MOST_JACKS = 8;
/** BCM 0 to 27 are on the header. */
export const PIN_COUNT = 28;

export const BUTTON_NAMES = ["enter", "back", "previous", "next", "page"] as const;
export type ButtonName = (typeof BUTTON_NAMES)[number];

export const GPIO_BACKENDS = ["kernel", "onoff", "rpio"] as const;
export const SPI_BACKENDS = ["kernel", "rpio"] as const;
export const I2C_BACKENDS = ["i2c-bus"] as const;

export interface SpiChip {
  readonly id: string;
  readonly type: SpiChipType;
  readonly spi: number;
  readonly select: number;
}

export interface I2cChip {
  readonly id: string;
  readonly type: Exclude<ChipType, SpiChipType>;
  readonly i2c: number;
  readonly address: number;
  /** The box may have been built without it, so its absence at the start is no fault. */
  readonly optional: boolean;
}

export type Chip = SpiChip | I2cChip;

export interface Channel {
  /** A chip's id. */
  readonly chip: string;
  readonly channel: number;
  /** Whether the converter's lowest code stands for the top of the range. */
  readonly inverted: boolean;
}

export interface Pot extends Channel {
  /** The pot is added to a CV input before the converter, and so shares its channel. */
  readonly summed: boolean;
}

export interface CvJack extends Channel {
  readonly min_volts: number;
  readonly max_volts: number;
}

export interface Line {
  readonly pin: number;
  readonly active_low: boolean;
}

export interface InputLine extends Line {
  readonly pull_up: boolean;
}

export interface Board {
  /** Its file's name, without the extension. */
  readonly name: string;
  readonly description: string;
  readonly simulated: boolean;
  readonly hat?: string | undefined;
  readonly backends: {
    readonly gpio: (typeof GPIO_BACKENDS)[number];
    readonly spi: (typeof SPI_BACKENDS)[number];
    readonly i2c: (typeof I2C_BACKENDS)[number];
    /** The label of the GPIO chip, on a computer other than a Raspberry Pi. */
    readonly gpio_chip?: string | undefined;
  };
  readonly chips: readonly Chip[];
  /** The one of the chips that is a screen. */
  readonly screen?: I2cChip | undefined;
  readonly pots: readonly Pot[];
  readonly cv_in: readonly CvJack[];
  readonly cv_out: readonly CvJack[];
  readonly gate_in: readonly InputLine[];
  readonly gate_out: readonly Line[];
  /** Lit while the instrument runs. */
  readonly led?: Line | undefined;
  readonly encoder?: (EncoderSettings & { readonly a: number; readonly b: number }) | undefined;
  readonly buttons: readonly (InputLine & { readonly name: ButtonName })[];
}

export const isSpi = (chip: Chip): chip is SpiChip => "spi" in chip;
export const isI2c = (chip: Chip): chip is I2cChip => "i2c" in chip;

/** The voltage at a jack when its converter is at `level`, a share of full scale. */
export function voltsAt({ min_volts, max_volts, inverted }: CvJack, level: number): number {
  return min_volts + (max_volts - min_volts) * (inverted ? 1 - level : level);
}

export function levelAt({ min_volts, max_volts, inverted }: CvJack, volts: number): number {
  const share = (volts - min_volts) / (max_volts - min_volts);
  return inverted ? 1 - share : share;
}

/** The channels of an ADC that are wired to something. */
export function channelsOf(board: Board, chip: Chip): number[] {
  const wired = [...board.cv_in, ...board.pots].filter((input) => input.chip === chip.id);
  return [...new Set(wired.map(({ channel }) => channel))];
}
