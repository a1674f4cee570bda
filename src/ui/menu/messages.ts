import path from "node:path";
import type { Notice } from "../../control/instrument.js";

const MOST_MESSAGES = 20;

/** The warnings and errors that the screen has shown, to be read again. */
export class Messages {
  /** Newest first, and each only once. */
  texts: readonly string[] = [];

  constructor(private readonly presetFolder: string) {}

  /** Returns the words to show. A preset goes by its name, as its folder would fill the screen. */
  add({ level, message }: Notice): string {
    const text = message.replaceAll(this.presetFolder + path.sep, "");
    if (level !== "info") this.texts = [...new Set([text, ...this.texts])].slice(0, MOST_MESSAGES);
    return text;
  }
}
