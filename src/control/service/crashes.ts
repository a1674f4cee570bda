// Tells a crash from a power cut. Both leave a mark behind, but only after a crash is it still the same boot.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { temporaryFor } from "../files/io.js";

const MARK_FORMAT = 1;
/** This many in a row, and the rack is suspected. */
export const REPEATED_CRASHES = 3;

function bootId(): string {
  try {
    return fs.readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
  } catch {
    return `minute ${Math.round((Date.now() / 1000 - os.uptime()) / 60)}`;
  }
}

/** Counting is only a safeguard, so a disk that refuses the mark is passed over. */
export class CrashCount {
  private readonly file: string;
  private crashes = 0;

  constructor(
    folder: string,
    private readonly boot = bootId(),
  ) {
    this.file = path.join(folder, "crashes.json");
    try {
      const mark = JSON.parse(fs.readFileSync(this.file, "utf8"));
      if (mark.boot === boot && Number.isSafeInteger(mark.crashes)) this.crashes = mark.crashes;
    } catch {
      // There is no mark, or a power cut has emptied it.
    }
  }

  /** How many runs in a row crashed before this one. */
  get count(): number {
    return this.crashes;
  }

  /** Counts this run as a crash, until `acquit`. The mark need not outlive a power cut, so it is not synced. */
  suspect(): void {
    try {
      const temporary = temporaryFor(this.file);
      fs.mkdirSync(path.dirname(this.file), { recursive: true });
      fs.writeFileSync(temporary, JSON.stringify({ format: MARK_FORMAT, boot: this.boot, crashes: this.crashes + 1 }));
      fs.renameSync(temporary, this.file);
    } catch {}
  }

  acquit(): void {
    try {
      fs.rmSync(this.file, { force: true });
    } catch {}
  }
}
