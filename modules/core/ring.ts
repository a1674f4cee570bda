// A wait-free queue between one producer and one consumer thread. src/engine/ring.ts has the same layout.

/** Four words whose meaning the ring's two ends agree on. */
@unmanaged
export class Message {
  kind: i32;
  subject: u32;
  value: f32;
  /** The low 32 bits of the frame at which it is due, or a second subject. */
  frame: u32;
}

export const RING_CAPACITY: u32 = 4096;
// The two counters sit on cache lines of their own.
const WRITTEN: usize = 0;
const READ: usize = 64;
const MESSAGES: usize = 128;
export const RING_BYTES: i32 = 128 + 16 * i32(RING_CAPACITY);

/** A view of `RING_BYTES` of static memory. */
@unmanaged
export class Ring {
  /** The oldest message, which stays valid until `drop`. */
  peek(): Message | null {
    const read = atomic.load<u32>(changetype<usize>(this), READ);
    return read === atomic.load<u32>(changetype<usize>(this), WRITTEN) ? null : this.slot(read);
  }

  drop(): void {
    atomic.add<u32>(changetype<usize>(this), 1, READ);
  }

  /** Returns false, and adds nothing, if the ring is full. */
  push(kind: i32, subject: u32, value: f32, frame: u32): bool {
    const written = atomic.load<u32>(changetype<usize>(this), WRITTEN);
    if (written - atomic.load<u32>(changetype<usize>(this), READ) >= RING_CAPACITY) return false;
    const message = this.slot(written);
    message.kind = kind;
    message.subject = subject;
    message.value = value;
    message.frame = frame;
    atomic.store<u32>(changetype<usize>(this), written + 1, WRITTEN);
    return true;
  }

  private slot(count: u32): Message {
    return changetype<Message>(changetype<usize>(this) + MESSAGES + (usize(count & (RING_CAPACITY - 1)) << 4));
  }
}
