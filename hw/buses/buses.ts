// The three buses that every driver sits on. All calls block, so they belong on a thread of their own.

/** A chip select of an SPI bus, in mode 0. */
export interface SpiDevice {
  /** Exchanges bytes in words of `wordBytes`, raising the chip select between one word and the next. */
  transfer(send: Uint8Array, receive: Uint8Array, wordBytes: number): void;
  close(): void;
}

/** Each call is one transaction, and throws `NoAnswer` if no chip acknowledges it. */
export interface I2cBus {
  write(address: number, bytes: Uint8Array): void;
  read(address: number, into: Uint8Array): void;
  close(): void;
}

export class NoAnswer extends Error {
  override name = "NoAnswer";

  constructor(address: number) {
    super(`Nothing answers at I2C address ${hex(address)}.`);
  }
}

export interface InputPin {
  /** A BCM number, like every pin here. */
  readonly pin: number;
  readonly pullUp: boolean;
}

export interface OutputPin {
  readonly pin: number;
  /** The level that it starts at. */
  readonly high: boolean;
}

/** `high` is the electrical level after the edge, and `timeMs` is on the clock of `monotonicMs`. */
export type EdgeListener = (pin: number, high: boolean, timeMs: number) => void;

export interface GpioLines {
  read(pin: number): boolean;
  write(pin: number, high: boolean): void;
  /** Hands over the edges since the last call, oldest first, without waiting. Returns how many were lost. */
  drain(listener: EdgeListener): number;
  close(): void;
}

/** Opening a bus that cannot work throws a `UserError` that says how to mend it. */
export interface Buses {
  gpio(inputs: readonly InputPin[], outputs: readonly OutputPin[]): GpioLines;
  spi(bus: number, select: number, speedHz: number): SpiDevice;
  i2c(bus: number): I2cBus;
}

/** The clock that the kernel stamps edges with. It is the same in every thread. */
export function monotonicMs(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

export function hex(byte: number): string {
  return `0x${byte.toString(16).toUpperCase().padStart(2, "0")}`;
}
