// One end of a ring in the engine's memory. modules/core/ring.ts is the other, and has the same layout.

const CAPACITY = 4096;
// In words.
const WRITTEN = 0;
const READ = 16;
const MESSAGES = 32;

export interface Message {
  kind: number;
  subject: number;
  value: number;
  frame: number;
}

/** Wait-free, as long as one thread pushes and one other takes. */
export class Ring {
  private readonly words: Uint32Array;
  private readonly floats: Float32Array;

  constructor(memory: ArrayBufferLike, address: number) {
    this.words = new Uint32Array(memory, address, MESSAGES + 4 * CAPACITY);
    this.floats = new Float32Array(memory, address, this.words.length);
  }

  /** Returns false, and adds nothing, if the ring is full. */
  push(kind: number, subject: number, value: number, frame: number): boolean {
    const written = Atomics.load(this.words, WRITTEN);
    if ((written - Atomics.load(this.words, READ)) >>> 0 >= CAPACITY) return false;
    const at = MESSAGES + 4 * (written % CAPACITY);
    this.words[at] = kind;
    this.words[at + 1] = subject;
    this.floats[at + 2] = value;
    this.words[at + 3] = frame;
    Atomics.store(this.words, WRITTEN, written + 1);
    return true;
  }

  /** The oldest message, which stays in the ring until `drop`. */
  peek(): Message | undefined {
    const read = Atomics.load(this.words, READ);
    if (read === Atomics.load(this.words, WRITTEN)) return undefined;
    const at = MESSAGES + 4 * (read % CAPACITY);
    const { words, floats } = this;
    return { kind: words[at] ?? 0, subject: words[at + 1] ?? 0, value: floats[at + 2] ?? 0, frame: words[at + 3] ?? 0 };
  }

  drop(): void {
    Atomics.add(this.words, READ, 1);
  }
}
