// Acts on the presets that arrive in the preset folder, or change there.
import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { printable, quote } from "../../rack/names.js";
import { messageOf } from "../../rack/problems.js";
import { flag, text } from "../../rack/shapes.js";
import { command, type Reply } from "../commands/command.js";
import { type Arrival, FolderWatcher } from "../files/folder-watcher.js";
import { filesIn, readSmallFile } from "../files/named-files.js";
import { isFactoryFile, type LoadedPreset, presetName } from "../files/preset-store.js";
import type { Instrument, Notice } from "../instrument.js";
import { fingerprint, namedFiles, type Origins } from "./origins.js";

/** An upload that has merely paused is not complained of until it has been still for this long. */
const PATIENCE_MS = 1000;

interface Trouble {
  readonly message: string;
  /** The files that the preset names, since mending one of them may mend it. */
  readonly needs: readonly string[];
  timer?: NodeJS.Timeout;
  notice?: Notice;
}

export class Uploads {
  private readonly watcher: FolderWatcher;
  private readonly troubles = new Map<string, Trouble>();
  /** The warnings about the last version that was applied. */
  private readonly cautions: Notice[] = [];

  constructor(
    private readonly instrument: Instrument,
    private readonly origins: Origins,
  ) {
    const { folder } = instrument.presets;
    // So that there is somewhere to copy to. Saving reports a disk that refuses it.
    fs.promises.mkdir(folder, { recursive: true }).catch(() => {});
    this.watcher = new FolderWatcher(folder, {
      concerns: () => this.concerns(),
      onList: () => instrument.emit("presets"),
      onChange: (file, arrival) => this.examine(file, arrival),
      onGone: (file) => this.mend(file),
    });
    instrument.commands.add([
      // For `golem push`, which wants a verdict now.
      command("refresh", { preset: text, play: v.optional(flag, false) }, (_instrument, { preset, play }) => {
        const file = instrument.presets.locate(preset);
        const reply = this.take(instrument.presets.openFile(file), file, play);
        this.mend(file);
        return reply;
      }),
    ]);
  }

  stop(): void {
    this.watcher.stop();
    for (const { timer } of this.troubles.values()) clearTimeout(timer);
  }

  /** The playing preset and the broken ones, each with the files that it names. */
  private concerns(): Map<string, readonly string[]> {
    const { file, patch } = this.instrument;
    const concerns = new Map([...this.troubles].map(([broken, { needs }]) => [broken, needs]));
    if (file && !concerns.has(file) && !isFactoryFile(file)) {
      concerns.set(
        file,
        namedFiles(patch).map(({ path }) => path),
      );
    }
    return concerns;
  }

  /** A user's preset takes over from the factory's of the same name. */
  private isPlaying(file: string): boolean {
    const playing = this.instrument.file;
    return playing === file || (!!playing && isFactoryFile(playing) && presetName(playing) === presetName(file));
  }

  private examine(file: string, arrival: Arrival): void {
    const needs: string[] = [];
    const open = filesIn(path.dirname(file), (named, largestKilobytes) => {
      needs.push(named);
      return readSmallFile(named, largestKilobytes);
    });
    try {
      const loaded = this.instrument.presets.openFile(file, open);
      if (arrival === "open") return;
      // If the factory's preset was started although the user has one of its name, that was for a reason.
      if (arrival === "complete" || file === this.instrument.file) this.take(loaded, file, false);
      if (this.mend(file)) this.instrument.notify("info", `${printable(file)} is in order now.`);
    } catch (error) {
      this.complain(file, { message: messageOf(error), needs });
    }
  }

  private take(loaded: LoadedPreset, file: string, play: boolean): Reply {
    const { instrument } = this;
    const name = quote(presetName(file));
    const playing = this.isPlaying(file);
    if (!playing && !play) return { message: `${name} is in the menu.` };
    if (!play && fingerprint(loaded.patch, file) === this.origins.of(instrument.file)) {
      return { message: `${name} is playing.` };
    }
    const undo = instrument.edited ? " Undo brings back the unsaved edits." : "";
    instrument.load(loaded, { replace: !playing });
    const message = `${name} is playing${playing ? ", with the changes" : ""}.${undo}`;
    instrument.notify("info", message);
    for (const notice of this.cautions.splice(0)) instrument.withdraw(notice);
    for (const warning of loaded.warnings) this.cautions.push(instrument.notify("warn", warning));
    return { message };
  }

  private complain(file: string, trouble: Trouble): void {
    const { instrument, troubles } = this;
    const before = troubles.get(file);
    if (before?.notice && before.message === trouble.message) return;
    clearTimeout(before?.timer);
    trouble.notice = before?.notice;
    trouble.timer = setTimeout(() => {
      instrument.withdraw(trouble.notice);
      trouble.notice = instrument.notify("error", trouble.message);
    }, PATIENCE_MS).unref();
    troubles.set(file, trouble);
  }

  /** Returns whether the player had been told of a fault. */
  private mend(file: string): boolean {
    const trouble = this.troubles.get(file);
    this.troubles.delete(file);
    clearTimeout(trouble?.timer);
    this.instrument.withdraw(trouble?.notice);
    return trouble?.notice !== undefined;
  }
}
