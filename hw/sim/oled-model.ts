import type { OledType } from "../chips/catalog.js";
import { SCREEN_WIDTH } from "../chips/oled.js";
import type { I2cModel } from "./converters.js";
import { GLASS, type World } from "./world.js";

const PAGES = 8;

/** The commands that are followed by one byte, and by two. */
const SETTINGS = [0x81, 0xa8, 0xd3, 0xd5, 0xd9, 0xda, 0xdb];
const ARGUMENTS: Record<OledType, { one: number[]; two: number[] }> = {
  SSD1306: { one: [...SETTINGS, 0x20, 0x8d], two: [0x21, 0x22] },
  SH1106: { one: [...SETTINGS, 0xad], two: [] },
};

const flipped = (byte: number): number => [0, 1, 2, 3, 4, 5, 6, 7].reduce((to, i) => (to << 1) | ((byte >> i) & 1), 0);

/** An SSD1306 or SH1106 behind its glass. A driver that gets an offset, a mode or the charge pump wrong shows it here. */
export class OledModel implements I2cModel {
  private readonly columns: number;
  private readonly memory: Uint8Array;
  private command: number[] = [];
  private page = 0;
  private column = 0;
  /** In the SSD1306's horizontal mode, writing wraps within this window. */
  private horizontal = false;
  private window = { left: 0, right: SCREEN_WIDTH - 1, top: 0, bottom: PAGES - 1 };
  private on = false;
  private pumping: boolean;
  private contrast = 0x7f;
  private inverse = false;
  private mirrored = true;
  private upsideDown = true;

  constructor(
    private readonly type: OledType,
    private readonly world: Pick<World, "pixels" | "glass">,
  ) {
    this.columns = type === "SH1106" ? 132 : SCREEN_WIDTH;
    this.pumping = type === "SH1106";
    // Memory holds noise when the power comes on.
    this.memory = Uint8Array.from({ length: PAGES * this.columns }, (_, i) => Math.imul(i + 1, 0x9e3779b1) >>> 24);
    this.shine();
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      // A control byte covers the rest of the transaction, or just the next byte if its top bit is set.
      const control = bytes[at++] ?? 0;
      const end = control & 0x80 ? at + 1 : bytes.length;
      for (const byte of bytes.subarray(at, end)) {
        if (control & 0x40) this.store(byte);
        else this.hear(byte);
      }
      at = end;
    }
    this.shine();
  }

  read(into: Uint8Array): void {
    into.fill(this.on ? 0 : 0x40);
  }

  private store(byte: number): void {
    if (this.column < this.columns) this.memory[this.page * this.columns + this.column] = byte;
    const { left, right, top, bottom } = this.window;
    if (!this.horizontal || this.column < right) this.column++;
    else {
      this.column = left;
      this.page = this.page < bottom ? this.page + 1 : top;
    }
  }

  private hear(byte: number): void {
    this.command.push(byte);
    const [code = 0, first = 0, second = 0] = this.command;
    const { one, two } = ARGUMENTS[this.type];
    if (this.command.length <= (two.includes(code) ? 2 : Number(one.includes(code)))) return;
    this.command = [];
    if (this.type === "SSD1306") this.obeySsd1306(code, first, second);
    if (!this.horizontal) this.obeyPageMode(code);
    if (code === 0x81) this.contrast = first;
    else if (code === 0xad && this.type === "SH1106") this.pumping = (first & 1) !== 0;
    else if (code >> 1 === 0xa0 >> 1) this.mirrored = code === 0xa0;
    else if (code >> 1 === 0xa6 >> 1) this.inverse = code === 0xa7;
    else if (code >> 1 === 0xae >> 1) this.on = code === 0xaf;
    else if (code >> 4 === 0xc) this.upsideDown = (code & 8) === 0;
  }

  private obeySsd1306(code: number, first: number, second: number): void {
    if (code === 0x8d) this.pumping = (first & 4) !== 0;
    else if (code === 0x20) this.horizontal = (first & 3) === 0;
    else if (code === 0x21 && this.horizontal) {
      this.column = first & 0x7f;
      this.window = { ...this.window, left: this.column, right: second & 0x7f };
    } else if (code === 0x22 && this.horizontal) {
      this.page = first & 7;
      this.window = { ...this.window, top: this.page, bottom: second & 7 };
    }
  }

  private obeyPageMode(code: number): void {
    if (code >> 4 === 0) this.column = (this.column & 0xf0) | code;
    else if (code >> 4 === 1) this.column = (this.column & 0x0f) | ((code & 0x0f) << 4);
    else if (code >> 3 === 0xb0 >> 3) this.page = code & 7;
  }

  private shine(): void {
    const { pixels, glass } = this.world;
    const margin = (this.columns - SCREEN_WIDTH) / 2;
    const on = Number(this.on && this.pumping);
    let changed = glass[GLASS.on] !== on || glass[GLASS.contrast] !== this.contrast;
    for (let page = 0; page < PAGES; page++) {
      const row = (this.upsideDown ? PAGES - 1 - page : page) * this.columns + margin;
      for (let x = 0; x < SCREEN_WIDTH; x++) {
        const held = this.memory[row + (this.mirrored ? SCREEN_WIDTH - 1 - x : x)] ?? 0;
        const byte = (this.upsideDown ? flipped(held) : held) ^ (this.inverse ? 0xff : 0);
        changed ||= pixels[page * SCREEN_WIDTH + x] !== byte;
        pixels[page * SCREEN_WIDTH + x] = byte;
      }
    }
    glass[GLASS.on] = on;
    glass[GLASS.contrast] = this.contrast;
    if (changed) Atomics.add(glass, GLASS.version, 1);
  }
}
