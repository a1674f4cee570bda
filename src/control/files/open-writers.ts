// scp writes over a file in place and cuts it to length last, so half an upload can be the new start on the old end,
// and valid. Only the kernel knows that the writer has not finished, and Node's watcher does not pass that on.
import fs from "node:fs";
import { loadLibc } from "../../engine/audio/native.js";

const [IN_MODIFY, IN_CLOSE_WRITE, IN_MOVED_FROM, IN_MOVED_TO, IN_DELETE] = [0x2, 0x8, 0x40, 0x80, 0x200];
const EVENTS = IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_FROM | IN_MOVED_TO | IN_DELETE;
const IN_NONBLOCK_CLOEXEC = 0x80800;
/** `struct inotify_event`: the mask is at 4 and the name's length at 12. */
const HEADER_BYTES = 16;
/** Some programs never close what they have written, and the kernel may drop events. */
const LONGEST_PAUSE_MS = 60_000;

/** Knows which files in a folder have been written to and not yet closed. Off Linux, it knows of none. */
export class OpenWriters {
  private readonly libc = process.platform === "linux" ? loadLibc() : undefined;
  private descriptor: number = this.libc?.func("int inotify_init1(int)")(IN_NONBLOCK_CLOEXEC) ?? -1;
  private readonly addWatch = this.libc?.func("int inotify_add_watch(int, const char *, uint32_t)");
  private readonly buffer = Buffer.alloc(16384);
  private readonly writtenAtMs = new Map<string, number>();

  /** Call again when the folder may have been replaced. */
  watch(folder: string): void {
    if (this.descriptor >= 0) this.addWatch?.(this.descriptor, folder, EVENTS);
  }

  has(name: string): boolean {
    for (let size = this.read(); size > 0; size = this.read()) {
      for (let at = 0; at < size; ) {
        const end = at + HEADER_BYTES + this.buffer.readUInt32LE(at + 12);
        const file = this.buffer.toString("utf8", at + HEADER_BYTES, end).replace(/\0+$/, "");
        if (this.buffer.readUInt32LE(at + 4) & IN_MODIFY) this.writtenAtMs.set(file, performance.now());
        else this.writtenAtMs.delete(file);
        at = end;
      }
    }
    return performance.now() - (this.writtenAtMs.get(name) ?? Number.NEGATIVE_INFINITY) < LONGEST_PAUSE_MS;
  }

  close(): void {
    if (this.descriptor >= 0) this.libc?.func("int close(int)")(this.descriptor);
    this.descriptor = -1;
  }

  private read(): number {
    try {
      return this.descriptor < 0 ? 0 : fs.readSync(this.descriptor, this.buffer);
    } catch {
      return 0;
    }
  }
}
