import fs from "node:fs/promises";
import { messageOf } from "../../rack/problems.js";
import { inTurn, writeInBackground } from "../files/background.js";
import type { Instrument, Notice } from "../instrument.js";
import { lastRackFile, lastRackText } from "./last-rack.js";
import type { Origins } from "./origins.js";

/** It writes once the controls have been still for this long, */
const STILL_MS = 1500;
/** or after this long if they never are. */
const LONGEST_WAIT_MS = 30_000;
/** To spare the SD card, writes average no more than one in this time, though a few may come close together. */
const SPACING_MS = 15_000;
const BURST = 4;

/** Keeps the last rack on disk. A rack that nobody touches causes no writes. */
export class Autosave {
  private readonly file: string;
  private timer: NodeJS.Timeout | undefined;
  private staleSinceMs: number | undefined;
  private changedAtMs = 0;
  /** When the writes so far will have been paid for, at one each `SPACING_MS`. */
  private paidAtMs = 0;
  private writing: Promise<unknown> | undefined;
  private complaint: Notice | undefined;
  /** The record to go back to if the edits are to be forgotten. */
  private settled: string | undefined;

  /** Unless `current`, the record on disk is of another rack, and is left alone until the player changes something. */
  constructor(
    private readonly instrument: Instrument,
    private readonly origins: Origins,
    private current: boolean,
  ) {
    this.file = lastRackFile(instrument.home);
    if (current) this.settled = this.text();
    instrument.on("change", this.touch).pots.on("page", this.touch);
  }

  readonly touch = (): void => {
    const { file, edited } = this.instrument;
    if (file && !edited) this.settled = this.text();
    this.current = true;
    this.changedAtMs = performance.now();
    this.staleSinceMs ??= this.changedAtMs;
    this.timer ??= setTimeout(this.look, STILL_MS).unref();
  };

  /** The next start is as if nothing had been edited since this one, or since the last load or save. */
  forgetEdits(): Promise<void> {
    const { file, settled } = this;
    this.cancel();
    this.current = false;
    return settled ? writeInBackground(file, settled) : inTurn(file, () => fs.rm(file, { force: true }));
  }

  /** Writes a last time, so that the melody too goes on from where it is. */
  async stop(): Promise<void> {
    this.instrument.off("change", this.touch).pots.off("page", this.touch);
    if (this.current) await this.write();
    this.cancel();
  }

  private text(): string {
    return lastRackText(this.instrument, this.origins.of(this.instrument.file));
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.staleSinceMs = undefined;
  }

  private readonly look = (): void => {
    const nowMs = performance.now();
    const wantedMs = Math.min(this.changedAtMs + STILL_MS, (this.staleSinceMs ?? nowMs) + LONGEST_WAIT_MS);
    const waitMs = this.writing ? STILL_MS : Math.max(wantedMs, this.paidAtMs - (BURST - 1) * SPACING_MS) - nowMs;
    if (waitMs > 0) {
      this.timer = setTimeout(this.look, waitMs).unref();
      return;
    }
    this.paidAtMs = Math.max(this.paidAtMs, nowMs) + SPACING_MS;
    this.writing = this.write().finally(() => (this.writing = undefined));
  };

  /** A failure is said once, and tried again until the disk takes it. */
  private async write(): Promise<void> {
    const { instrument } = this;
    this.cancel();
    try {
      await writeInBackground(this.file, this.text());
      if (this.complaint) instrument.notify("info", "Edits are being kept again.");
      instrument.withdraw(this.complaint);
      this.complaint = undefined;
    } catch (error) {
      this.complaint ??= instrument.notify("error", `Edits will be lost at power-off. ${messageOf(error)}`);
      if (this.current) this.timer ??= setTimeout(this.look, SPACING_MS).unref();
    }
  }
}
