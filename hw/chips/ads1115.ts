import type { I2cBus } from "../buses/buses.js";

const RESULT_REGISTER = 0;
const CONFIG_REGISTER = 1;
/** Start one conversion of channel 0 against ground: ±4.096 V, 860 a second, comparator off. */
const SINGLE_SHOT = 0xc3e3;
const DONE = 0x8000;
const VOLTS_A_CODE = 4.096 / 32768;
/** The inputs cannot go beyond the supply, so that is what counts as full scale. */
const SUPPLY_VOLTS = 3.3;
/** 1/860 s, and the tenth by which its oscillator may be slow. */
const CONVERSION_MS = 1.3;
const PATIENCE_MS = 100;

/**
 * The ADS1115: a four-channel, 16-bit ADC on I2C. It converts its channels in turn and is never waited for, so the
 * bus is free meanwhile. Single shots are used because continuous mode returns the previous channel after a switch.
 */
export class Ads1115 {
  private readonly word = new Uint8Array(2);
  private turn = 0;
  private startedMs = 0;

  constructor(
    private readonly bus: I2cBus,
    private readonly address: number,
    private readonly channels: readonly number[],
  ) {}

  start(nowMs: number): void {
    const config = SINGLE_SHOT + ((this.channels[this.turn] ?? 0) << 12);
    this.bus.write(this.address, Uint8Array.of(CONFIG_REGISTER, config >> 8, config & 0xff));
    this.startedMs = nowMs;
  }

  /** When the conversion under way should be done. */
  get dueMs(): number {
    return this.startedMs + CONVERSION_MS;
  }

  /** The finished conversion, as a share of the supply voltage, if there is one. Call `start` after taking it. */
  collect(nowMs: number): { channel: number; level: number } | undefined {
    if (nowMs < this.dueMs) return undefined;
    const config = this.readRegister(CONFIG_REGISTER);
    const channel = this.channels[this.turn] ?? 0;
    // After a dip in its power the chip is idle and "done", but with other settings and no result.
    if ((config | DONE) !== SINGLE_SHOT + (channel << 12)) throw new Error("It has lost its settings.");
    if (!(config & DONE)) {
      if (nowMs > this.startedMs + PATIENCE_MS) throw new Error("It does not finish converting.");
      return undefined;
    }
    const code = (this.readRegister(RESULT_REGISTER) << 16) >> 16;
    this.turn = (this.turn + 1) % this.channels.length;
    return { channel, level: (code * VOLTS_A_CODE) / SUPPLY_VOLTS };
  }

  private readRegister(register: number): number {
    this.bus.write(this.address, Uint8Array.of(register));
    this.bus.read(this.address, this.word);
    return ((this.word[0] ?? 0) << 8) | (this.word[1] ?? 0);
  }
}
