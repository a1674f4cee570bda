// What each preset's file held when it was last loaded or saved, to tell a real change from a touch or our own save.
import { createHash } from "node:crypto";
import { withState } from "../../rack/edits.js";
import { isFile, type NamedFile, type Patch } from "../../rack/patch.js";
import { writePreset } from "../../rack/preset.js";
import { presetName } from "../files/preset-store.js";
import type { Instrument } from "../instrument.js";

const digest = (data: string | Uint8Array): string => createHash("sha1").update(data).digest("hex");

/** The same for two patches that play the same, whatever their modules have saved. Named files count by content. */
export function fingerprint(patch: Patch, file = ""): string {
  const bare = { ...withState(patch, () => ({})), name: patch.name || presetName(file) };
  return digest(JSON.stringify(writePreset(bare, ({ content = "" }) => digest(content))));
}

export function namedFiles(patch: Patch): NamedFile[] {
  return [...patch.modules.values()].flatMap(({ config }) => Object.values(config).filter(isFile));
}

export class Origins {
  private readonly fingerprints = new Map<string, string>();

  constructor(instrument: Instrument) {
    const note = (file: string, patch: Patch): void => this.set(file, fingerprint(patch, file));
    instrument.on("saved", note).on("change", (patch) => {
      if (instrument.file && !instrument.edited) note(instrument.file, patch);
    });
  }

  of(file: string | undefined): string | undefined {
    return file && this.fingerprints.get(file);
  }

  set(file: string, print: string): void {
    this.fingerprints.set(file, print);
  }
}
