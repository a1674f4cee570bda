import { BLOCK_SIZE } from "../../engine/dsp.js";
import type { Instrument } from "../instrument.js";
import { kindOf, PROGRAM } from "./messages.js";
import type { Song } from "./song.js";

/** Plays a song into a render, each message on its sample. */
export class SongPlayer {
  private next = 0;

  constructor(
    private readonly instrument: Instrument,
    private readonly song: Song,
  ) {}

  /** Call it before each block, with the block's first frame. */
  advance(frame: number): void {
    const { engine, midi, settings } = this.instrument;
    for (let event = this.song.events[this.next]; event; event = this.song.events[++this.next]) {
      if (Math.round(event.at * engine.sampleRate) >= frame + BLOCK_SIZE) return;
      // Most files name General MIDI instruments, which would replace the rack that was asked for.
      if (kindOf(event.message) !== PROGRAM || settings.midi.programs) midi.receive(event.message, event.at);
    }
  }
}
