import type { MidiInput } from "../../engine/midi-input.js";
import type { MidiMessage } from "./messages.js";

const RETRY_MS = 5;

/** Keeps what does not fit into the engine's ring, in order, since a lost note-off is a stuck note. */
export class MidiQueue {
  private waiting: (readonly [message: MidiMessage, frame: number])[] = [];
  private sent = 0;
  private retry: NodeJS.Timeout | undefined;

  constructor(private readonly input: MidiInput) {}

  send(message: MidiMessage, frame: number): void {
    this.waiting.push([message, frame]);
    this.flush();
  }

  flush(): void {
    if (this.waiting.length === 0) return;
    for (let next = this.waiting[this.sent]; next; next = this.waiting[++this.sent]) {
      if (this.input.send(...next)) continue;
      this.retry ??= setTimeout(() => {
        this.retry = undefined;
        this.flush();
      }, RETRY_MS).unref();
      return;
    }
    this.waiting = [];
    this.sent = 0;
  }
}
