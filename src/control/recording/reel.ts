import fs from "node:fs";
import path from "node:path";
import { mostWavFrames, type WavFormat, WavWriter } from "../../engine/wav/writer.js";
import { MEGABYTE } from "../../rack/limits.js";
import { printable } from "../../rack/names.js";
import { UserError } from "../../rack/problems.js";
import { foldersToSync, syncFolder, withFile } from "../files/io.js";

/** The most sound that a power cut takes. */
const SYNC_SECONDS = 2;
/** A recording stops while there is still room to save presets. */
const RESERVE_BYTES = 32 * MEGABYTE;

/** The WAV files of one recording: "take.wav", and "take.part2.wav" once that is full. */
export class Reel {
  /** The one being written. */
  file: string;
  private writer: WavWriter;
  private part = 1;
  private unsynced = 0;

  constructor(
    private readonly first: string,
    private readonly format: WavFormat,
    private readonly framesInFile = mostWavFrames(format),
  ) {
    this.file = first;
    this.writer = this.open();
  }

  write(channels: readonly Float32Array[]): void {
    const frames = channels[0]?.length ?? 0;
    for (let at = 0; at < frames; ) {
      if (this.writer.frames === this.framesInFile) this.nextPart();
      const end = Math.min(frames, at + this.framesInFile - this.writer.frames);
      withFile(this.file, "write", () => this.writer.write(channels.map((samples) => samples.subarray(at, end))));
      at = end;
    }
    this.unsynced += frames;
    if (this.unsynced < SYNC_SECONDS * this.format.sampleRate) return;
    this.unsynced = 0;
    withFile(this.file, "write", () => {
      this.writer.sync();
      this.checkRoom();
    });
  }

  close(): void {
    withFile(this.file, "write", () => {
      try {
        this.writer.sync();
      } finally {
        this.writer.close();
      }
    });
  }

  private nextPart(): void {
    const full = this.writer;
    withFile(this.file, "write", () => full.sync());
    this.file = this.first.replace(/\.wav$/, `.part${++this.part}.wav`);
    this.writer = this.open();
    full.close();
  }

  private open(): WavWriter {
    const folder = path.dirname(this.file);
    return withFile(this.file, "write", () => {
      const made = fs.mkdirSync(folder, { recursive: true });
      this.checkRoom();
      // Fails if the name is taken, so that no recording is ever written over.
      fs.writeFileSync(this.file, "", { flag: "wx" });
      const writer = new WavWriter(this.file, this.format);
      writer.sync();
      foldersToSync(folder, made).forEach(syncFolder);
      return writer;
    });
  }

  private checkRoom(): void {
    const { bavail, bsize } = fs.statfsSync(path.dirname(this.file));
    if (bavail * bsize >= RESERVE_BYTES) return;
    throw new UserError(
      `${printable(this.file)}: The disk is nearly full. Copy some recordings off it, and delete them.`,
    );
  }
}
