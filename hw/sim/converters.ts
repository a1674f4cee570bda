// Models of the ADCs and the DAC, written from the chips' side of the wire so that they check the drivers.
import type { SpiDevice } from "../buses/buses.js";

/** A chip on a simulated I2C bus. Each call is one transaction. */
export interface I2cModel {
  write(bytes: Uint8Array): void;
  read(into: Uint8Array): void;
}

/** The code that an ADC makes of one of its inputs, if its supply voltage would make `codes`. It is not yet clipped. */
export type Sampler = (channel: number, codes: number) => number;

const clip = (code: number, lowest: number, highest: number): number => Math.min(Math.max(code, lowest), highest);

/** After the start bit: "single-ended" and three bits of channel. */
const REQUEST_BITS = 4;
/** After the request: one clock to sample, and a null bit. */
const LEAD_IN_BITS = 2;

/** An MCP3008 or MCP3208. It answers one request for each fall of its chip select, wherever the start bit comes. */
export class Mcp3x08Model implements SpiDevice {
  constructor(
    private readonly bits: 10 | 12,
    private readonly sample: Sampler,
  ) {}

  transfer(send: Uint8Array, receive: Uint8Array, wordBytes: number): void {
    receive.fill(0);
    for (let at = 0; at < send.length; at += wordBytes) {
      // No conversion needs more than four bytes' worth of clocks.
      const length = Math.min(wordBytes, 4);
      let heard = 0;
      for (let i = 0; i < length; i++) heard = (heard << 8) | (send[at + i] ?? 0);
      const answer = this.answer(heard, 8 * length);
      for (let i = 0; i < length; i++) receive[at + i] = answer >>> (8 * (length - 1 - i));
    }
  }

  close(): void {}

  private answer(heard: number, clocks: number): number {
    const clocksAfterRequest = 31 - Math.clz32(heard) - REQUEST_BITS;
    if (clocksAfterRequest < LEAD_IN_BITS) return 0;
    const request = heard >>> clocksAfterRequest;
    const channel = request & 7;
    const codes = 1 << this.bits;
    const against = request & 8 ? 0 : this.sample(channel ^ 1, codes);
    const code = clip(this.sample(channel, codes) - against, 0, codes - 1);
    const spare = clocksAfterRequest - LEAD_IN_BITS - this.bits;
    // The output floats until the null bit. Ones there catch a driver that forgets to mask them.
    const floating = (2 ** clocks - 1) & (-1 << (clocksAfterRequest - 1));
    return floating | (spare >= 0 ? code << spare : code >> -spare);
  }
}

const ADS_RANGES_VOLTS = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256];
const ADS_RATES_HZ = [8, 16, 32, 64, 128, 250, 475, 860];
const ADS_SUPPLY_VOLTS = 3.3;

/** An ADS1115 in single-shot mode. The old result stays in its register until the new one is done. */
export class Ads1115Model implements I2cModel {
  private pointer = 0;
  private config = 0x0583;
  private result = 0;
  private converting: { code: number; doneMs: number } | undefined;

  constructor(
    private readonly sample: Sampler,
    private readonly now: () => number,
  ) {}

  write([pointer = 0, high, low]: Uint8Array): void {
    this.finish();
    this.pointer = pointer & 3;
    if (this.pointer !== 1 || high === undefined || low === undefined) return;
    this.config = ((high & 0x7f) << 8) | low;
    if (!(high & 0x80) || this.converting) return;
    const codes = (32768 * ADS_SUPPLY_VOLTS) / (ADS_RANGES_VOLTS[(high >> 1) & 7] ?? 1);
    const code = high & 0x40 ? this.sample((high >> 4) & 3, codes) : 0;
    this.converting = { code: clip(code, -32768, 32767), doneMs: this.now() + 1000 / (ADS_RATES_HZ[low >> 5] ?? 1) };
  }

  read(into: Uint8Array): void {
    this.finish();
    const word = this.pointer === 0 ? this.result : this.config | (this.converting ? 0 : 0x8000);
    into.set([word >> 8, word].slice(0, into.length));
  }

  private finish(): void {
    if (!this.converting || this.now() < this.converting.doneMs) return;
    this.result = this.converting.code;
    this.converting = undefined;
  }
}

const DAC_REFERENCE_VOLTS = 2.048;
const DAC_SUPPLY_VOLTS = 3.3;

/** An MCP4728. It gives its outputs as shares of the internal reference, and starts out using the supply instead. */
export class Mcp4728Model implements I2cModel {
  /** The EEPROM wears out, so this should stay at zero. */
  eepromWrites = 0;
  private readonly fullScaleVolts = [0, 1, 2, 3].map(() => DAC_SUPPLY_VOLTS);

  constructor(private readonly output: (channel: number, level: number) => void) {}

  write(bytes: Uint8Array): void {
    const command = bytes[0] ?? 0;
    if (command >> 6 === 0) {
      for (let at = 0; at + 1 < bytes.length; at += 2) this.set((at / 2) % 4, bytes.subarray(at), 0x30);
    } else if (command >> 3 === 0b01000) {
      for (let at = 0; at + 2 < bytes.length; at += 3) {
        const [select = 0, settings = 0] = bytes.subarray(at);
        const channel = (select >> 1) & 3;
        const gain = settings & 0x10 ? 2 : 1;
        this.fullScaleVolts[channel] = settings & 0x80 ? gain * DAC_REFERENCE_VOLTS : DAC_SUPPLY_VOLTS;
        this.set(channel, bytes.subarray(at + 1), 0x60);
      }
    } else if (command >> 4 === 0b0101) this.eepromWrites++;
  }

  read(into: Uint8Array): void {
    into.fill(0);
  }

  private set(channel: number, [high = 0, low = 0]: Uint8Array, powerDownBits: number): void {
    const volts = ((((high & 0x0f) << 8) | low) / 4096) * (this.fullScaleVolts[channel] ?? 0);
    this.output(channel, high & powerDownBits ? 0 : Math.min(volts, DAC_SUPPLY_VOLTS) / DAC_REFERENCE_VOLTS);
  }
}
