import type { I2cBus } from "../buses/buses.js";
import type { OledType } from "./catalog.js";

export const SCREEN_WIDTH = 128;
const SCREEN_HEIGHT = 64;
/** A frame is eight pages of 128 bytes, from the top left. A byte is eight pixels of a column, with bit 0 on top. */
export const FRAME_BYTES = (SCREEN_WIDTH * SCREEN_HEIGHT) / 8;

const COMMANDS = 0x00;
const DATA = 0x40;
const DISPLAY_OFF = 0xae;
const DISPLAY_ON = 0xaf;
const CONTRAST = 0x81;
const NO_OPERATION = 0xe3;
/** Under 1 ms at 400 kHz, which is the longest that a converter on the same bus has to wait. */
const PIECE_BYTES = 32;

/** Off; the clock; 64 rows; no offset; start at row 0. */
const GEOMETRY = [DISPLAY_OFF, 0xd5, 0x80, 0xa8, 0x3f, 0xd3, 0x00, 0x40];
/** Columns and rows in the order that the usual modules are wired in. */
const WIRING = [0xa1, 0xc8, 0xda, 0x12];
/** The SH1106 has 132 columns, with the glass in the middle of them. */
const SH1106_MARGIN = 2;

const CONTROLLERS = {
  SSD1306: {
    setup: [...GEOMETRY, 0x8d, 0x14, 0x20, 0x00, ...WIRING, CONTRAST, 0xcf, 0xd9, 0xf1, 0xdb, 0x40, 0xa4, 0xa6, 0x2e],
    warmUpMs: 0,
    moveTo: (page: number, column: number) => [0x21, column, SCREEN_WIDTH - 1, 0x22, page, page],
  },
  SH1106: {
    setup: [...GEOMETRY, 0xad, 0x8b, ...WIRING, CONTRAST, 0xff, 0xd9, 0x1f, 0xdb, 0x40, 0x33, 0xa6, 0xa4],
    warmUpMs: 100,
    moveTo: (page: number, column: number) => [
      0xb0 + page,
      (column + SH1106_MARGIN) & 0x0f,
      0x10 | ((column + SH1106_MARGIN) >> 4),
    ],
  },
};

/** No byte equals it, so whatever is marked with it gets sent. */
const UNKNOWN = -1;

/** A 128 × 64 OLED with an SSD1306 or SH1106. Set what it should show, and call `update` until that has all gone out. */
export class Oled {
  readonly frame = new Uint8Array(FRAME_BYTES);
  /** From 0 to 255. */
  contrast = 0xcf;
  on = true;

  private readonly controller: (typeof CONTROLLERS)[OledType];
  /** What the chip holds. */
  private readonly held = new Int16Array(FRAME_BYTES);
  private heldContrast = UNKNOWN;
  private heldOn = false;
  /** Where the search for changes goes on from, so that a busy top of the screen cannot starve the bottom. */
  private cursor = 0;
  /** Whether the chip's own pointer is at the cursor. */
  private inPlace = false;
  private warmMs = 0;

  constructor(
    private readonly bus: I2cBus,
    private readonly address: number,
    type: OledType,
  ) {
    this.controller = CONTROLLERS[type];
  }

  start(nowMs: number): void {
    this.command(this.controller.setup);
    this.held.fill(UNKNOWN);
    this.heldContrast = UNKNOWN;
    this.heldOn = false;
    this.cursor = 0;
    this.inPlace = false;
    this.warmMs = nowMs + this.controller.warmUpMs;
  }

  /** Sends one small piece of what has changed. Returns when to call again, which is never if all has gone out. */
  update(nowMs: number): number {
    // The chip's memory is noise at first, so the light stays off until all of it has been written.
    const painted = this.held[FRAME_BYTES - 1] !== UNKNOWN;
    if (this.contrast !== this.heldContrast) {
      this.command([CONTRAST, this.contrast]);
      this.heldContrast = this.contrast;
    } else if (this.on !== this.heldOn && painted && nowMs >= this.warmMs) {
      this.command([this.on ? DISPLAY_ON : DISPLAY_OFF]);
      this.heldOn = this.on;
    } else if (!this.sendPiece()) return this.on === this.heldOn ? Number.POSITIVE_INFINITY : this.warmMs;
    return nowMs;
  }

  /** Throws if the screen has gone. */
  ping(): void {
    this.command([NO_OPERATION]);
  }

  /** An OLED keeps its last picture, and would burn it in. */
  stop(): void {
    this.command([DISPLAY_OFF]);
  }

  private sendPiece(): boolean {
    const { frame, held } = this;
    let skipped = 0;
    let first = this.cursor;
    for (; frame[first] === held[first]; first = (first + 1) % FRAME_BYTES) if (++skipped === FRAME_BYTES) return false;

    const column = first % SCREEN_WIDTH;
    let end = first + Math.min(PIECE_BYTES, SCREEN_WIDTH - column);
    while (frame[end - 1] === held[end - 1]) end--;
    if (skipped > 0 || !this.inPlace) this.command(this.controller.moveTo(Math.floor(first / SCREEN_WIDTH), column));
    const piece = frame.subarray(first, end);
    this.bus.write(this.address, Uint8Array.of(DATA, ...piece));
    held.set(piece, first);
    this.cursor = end % FRAME_BYTES;
    this.inPlace = end % SCREEN_WIDTH !== 0;
    return true;
  }

  private command(bytes: readonly number[]): void {
    this.bus.write(this.address, Uint8Array.of(COMMANDS, ...bytes));
  }
}
