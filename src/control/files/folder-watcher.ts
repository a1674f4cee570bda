// Notices changes to presets by comparing what is on disk with what was there. The system's events only make it look
// sooner, so it cannot go deaf when a file, or the folder itself, is replaced.
import fs from "node:fs";
import path from "node:path";
import { isBeingWritten } from "./background.js";
import { OpenWriters } from "./open-writers.js";
import { isPresetFile } from "./preset-store.js";

/** A file is read once two looks this far apart have found it the same. */
const SETTLE_MS = 60;
const TICK_MS = 1000;
/** Without an event, every file is looked at only on each of this many ticks. */
const TICKS_A_SWEEP = 10;

/** An "old" file was there from the start. The writer of an "open" one has not finished, and it is reported again. */
export type Arrival = "old" | "open" | "complete";

export interface FolderListener {
  /** Presets to look at on every tick, wherever they are, each with other files whose changes count as its own. */
  concerns(): ReadonlyMap<string, readonly string[]>;
  onList(): void;
  onChange(file: string, arrival: Arrival): void;
  onGone(file: string): void;
}

/** Differs after any change. A pipe or a device has none, as merely opening one could block. */
async function stampOf(file: string): Promise<string | undefined> {
  const stats = await fs.promises.stat(file).catch(() => undefined);
  if (!stats?.isFile() && !stats?.isDirectory()) return undefined;
  return `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

export class FolderWatcher {
  private readonly writers = new OpenWriters();
  private readonly seen = new Map<string, { stamp: string; old: boolean; told?: Arrival }>();
  private events: fs.FSWatcher | undefined;
  private timer: NodeJS.Timeout | undefined;
  private folderStamp: string | undefined;
  private files: string[] = [];
  private ticks = 0;
  private stirred = true;
  private first = true;
  private stopped = false;

  /** Every preset that is there already is reported once, too. */
  constructor(
    private readonly folder: string,
    private readonly listener: FolderListener,
  ) {
    void this.look();
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
    this.events?.close();
    this.writers.close();
  }

  private readonly stir = (): void => {
    if (this.stirred) return;
    this.stirred = true;
    if (this.timer) this.lookIn(SETTLE_MS);
  };

  private lookIn(ms: number): void {
    clearTimeout(this.timer);
    if (!this.stopped) this.timer = setTimeout(() => this.look(), ms).unref();
  }

  private listen(): void {
    this.events?.close();
    this.events = undefined;
    if (this.stopped) return;
    this.writers.watch(this.folder);
    try {
      this.events = fs.watch(this.folder, { persistent: false }, this.stir).on("error", this.stir);
    } catch {
      // The folder is missing, or the system has no watches left. Ticks find everything, a little later.
    }
  }

  private async look(): Promise<void> {
    this.timer = undefined;
    const folderStamp = await stampOf(this.folder);
    const moved = folderStamp !== this.folderStamp;
    const sweep = moved || this.stirred || !this.events || ++this.ticks % TICKS_A_SWEEP === 0;
    this.folderStamp = folderStamp;
    this.stirred = false;
    if (moved) this.listen();
    if (sweep) await this.list();

    const concerns = this.listener.concerns();
    const unsettled = [...this.seen]
      .filter(([, { told }]) => told === undefined || told === "open")
      .map(([file]) => file);
    let settling = false;
    for (const file of new Set([...concerns.keys(), ...unsettled, ...(sweep ? this.files : [])])) {
      if (await this.compare(file, concerns.get(file) ?? [])) settling = true;
    }
    this.first = false;
    this.lookIn(settling || this.stirred ? SETTLE_MS : TICK_MS);
  }

  private async list(): Promise<void> {
    const names = await fs.promises.readdir(this.folder).catch(() => []);
    const before = this.files;
    this.files = names.filter(isPresetFile).map((name) => path.join(this.folder, name));
    if (this.files.join("\0") === before.join("\0") || this.stopped) return;
    const present = new Set(this.files);
    for (const file of before) if (!present.has(file)) this.seen.delete(file);
    this.listener.onList();
  }

  /** Returns whether the file is still changing. */
  private async compare(file: string, others: readonly string[]): Promise<boolean> {
    const stamps = await Promise.all([file, ...others].map(stampOf));
    if (this.stopped) return false;
    if (stamps[0] === undefined) {
      this.seen.delete(file);
      this.listener.onGone(file);
      return false;
    }
    const stamp = stamps.join();
    const known = this.seen.get(file);
    if (known?.stamp !== stamp || isBeingWritten(file)) {
      this.seen.set(file, { stamp, old: this.first });
      return true;
    }
    if (known.told && known.told !== "open") return false;
    const isOpen = (one: string): boolean => path.dirname(one) === this.folder && this.writers.has(path.basename(one));
    const told = [file, ...others].some(isOpen) ? "open" : known.old ? "old" : "complete";
    if (told !== known.told) this.listener.onChange(file, told);
    known.told = told;
    return false;
  }
}
