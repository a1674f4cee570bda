import type { I2cBus } from "../buses/buses.js";

const CODES = 4096;
const MULTI_WRITE = 0x40;
/** With a gain of 1, full scale is 2.048 V, however the supply wanders. */
const INTERNAL_REFERENCE = 0x80;

/** Higher bits would be read as commands, one of which writes the EEPROM. */
function codeOf(level: number): number {
  return Math.min(Math.max(Math.round(level * CODES) || 0, 0), CODES - 1);
}

/** The MCP4728: a four-channel, 12-bit DAC on I2C. Levels are shares of full scale, for channels A to D. */
export class Mcp4728 {
  private readonly codes = [0, 0, 0, 0];

  constructor(
    private readonly bus: I2cBus,
    private readonly address: number,
  ) {}

  /** Sets the reference and gain along with the levels. */
  start(levels: readonly number[]): void {
    this.take(levels);
    const bytes = this.codes.flatMap((code, c) => [MULTI_WRITE | (c << 1), INTERNAL_REFERENCE | (code >> 8), code]);
    this.bus.write(this.address, Uint8Array.from(bytes));
  }

  /** Sends all four by fast write, if any has changed. */
  write(levels: readonly number[]): void {
    if (this.take(levels))
      this.bus.write(this.address, Uint8Array.from(this.codes.flatMap((code) => [code >> 8, code])));
  }

  private take(levels: readonly number[]): boolean {
    let changed = false;
    for (const [channel, before] of this.codes.entries()) {
      this.codes[channel] = codeOf(levels[channel] ?? 0);
      changed ||= this.codes[channel] !== before;
    }
    return changed;
  }
}
