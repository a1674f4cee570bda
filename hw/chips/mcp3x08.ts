import type { SpiDevice } from "../buses/buses.js";
import type { SpiChipType } from "./catalog.js";

/** What both chips manage on a 2.7 V supply. */
export const MCP3X08_SPEED_HZ = 1_000_000;

const WORD_BYTES = 3;

/** The start bit, "single-ended" and the channel, placed so that the result ends with the word. */
const FORMATS = {
  MCP3008: { codes: 1024, request: (channel: number) => [0x01, 0x80 | (channel << 4), 0] },
  MCP3208: { codes: 4096, request: (channel: number) => [0x06 | (channel >> 2), (channel & 3) << 6, 0] },
};

/** The MCP3008 (10 bits) and MCP3208 (12 bits): eight-channel ADCs on SPI. */
export class Mcp3x08 {
  private readonly codes: number;
  private readonly request: Uint8Array;
  private readonly reply: Uint8Array;
  private readonly levels: Float64Array;

  constructor(
    private readonly spi: SpiDevice,
    type: SpiChipType,
    channels: readonly number[],
  ) {
    this.codes = FORMATS[type].codes;
    this.request = Uint8Array.from(channels.flatMap(FORMATS[type].request));
    this.reply = new Uint8Array(this.request.length);
    this.levels = new Float64Array(channels.length);
  }

  /** Converts each of its channels, in one transfer, to a share of the reference voltage. The array is reused. */
  read(): Float64Array {
    const { reply, levels, codes } = this;
    this.spi.transfer(this.request, reply, WORD_BYTES);
    for (let i = 0; i < levels.length; i++) {
      const word = ((reply[WORD_BYTES * i + 1] ?? 0) << 8) | (reply[WORD_BYTES * i + 2] ?? 0);
      levels[i] = (word & (codes - 1)) / codes;
    }
    return levels;
  }
}
