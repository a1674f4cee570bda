import type { Pointer } from "./dsp.js";
import type { Message, Ring } from "./ring.js";

/** `Order` in modules/core/player.ts. */
const RAMP_INPUT = 0;
const JUMP_INPUT = 1;
const LEVEL = 2;
const FADE = 3;

/** Sends values to the audio thread. While its ring is full they wait here, and only the latest of each is kept. */
export class Orders {
  private readonly waiting = new Map<string, Message>();

  constructor(private readonly ring: Ring) {}

  setInput(module: Pointer, index: number, value: number, ramped: boolean): void {
    this.send({ kind: ramped ? RAMP_INPUT : JUMP_INPUT, subject: module, value, frame: index }, `${module}.${index}`);
  }

  setLevel(value: number, blocks: number): void {
    this.send({ kind: LEVEL, subject: 0, value, frame: blocks }, "level");
  }

  fade(value: number, blocks: number): void {
    this.send({ kind: FADE, subject: 0, value, frame: blocks }, "fade");
  }

  /** Returns whether everything has gone into the ring. */
  flush(): boolean {
    if (this.waiting.size === 0) return true;
    for (const [key, { kind, subject, value, frame }] of this.waiting) {
      if (!this.ring.push(kind, subject, value, frame)) return false;
      this.waiting.delete(key);
    }
    return true;
  }

  private send(message: Message, key: string): void {
    this.waiting.set(key, message);
    this.flush();
  }
}
