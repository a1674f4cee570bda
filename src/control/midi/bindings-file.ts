import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { formatJson } from "../../rack/preset.js";
import { potTargetEntries } from "../../rack/preset-shape.js";
import { messageOf, UserError } from "../../rack/problems.js";
import { conform, formatVersion, list, shape, whole } from "../../rack/shapes.js";
import { inTurn, replaceFile } from "../files/background.js";
import { readDocument } from "../files/io.js";
import { MIDI_CHANNELS } from "./messages.js";

const BINDINGS_FORMAT = 1;

const { to, min, max, curve } = potTargetEntries;
/** What a controller turns, and how far: as for a pot. */
export const targetEntries = { to, min, max, curve };
export const channelShape = whole(1, MIDI_CHANNELS);
export const ccShape = whole(0, 119);

const bindingShape = shape({ channel: channelShape, cc: ccShape, ...targetEntries });
const fileShape = shape({
  format: v.optional(formatVersion(BINDINGS_FORMAT)),
  bindings: list(bindingShape),
});

export type Binding = v.InferOutput<typeof bindingShape>;

/** Bindings belong to the box and its controller, not to a preset. */
export class BindingsFile {
  readonly file: string;
  private unreadable = false;

  constructor(home: string) {
    this.file = path.join(home, "midi-bindings.json");
  }

  read(): Binding[] {
    if (!fs.existsSync(this.file)) return [];
    try {
      return readDocument(this.file).read((value) => conform(fileShape, value, "The bindings").bindings);
    } catch (error) {
      this.unreadable = true;
      throw new UserError(`${messageOf(error)} No controller is bound until it is mended, or one is learnt anew.`);
    }
  }

  /** A file that could not be read is kept beside the new one, as it may only need a comma. */
  write(bindings: readonly Binding[]): Promise<void> {
    return inTurn(this.file, async () => {
      if (this.unreadable) await fs.promises.rename(this.file, `${this.file}.unreadable`).catch(() => {});
      this.unreadable = false;
      await replaceFile(this.file, `${formatJson({ format: BINDINGS_FORMAT, bindings })}\n`);
    });
  }
}
