import * as v from "valibot";
import { flag, list, number, shape, text, whole } from "../../rack/shapes.js";
import { MIDI_CHANNELS } from "./messages.js";

/** Devices are named by any part of their name. Without a list, all are used. */
export const midiShape = shape({
  inputs: v.optional(list(text)),
  outputs: v.optional(list(text)),
  output_offset_ms: v.optional(number(-500, 500), 0),
  program_change: v.optional(flag, true),
  /** 0 is any. */
  program_channel: v.optional(whole(0, MIDI_CHANNELS), 0),
  /** The presets of programs 1, 2 and so on. Without a list, all presets in order of name. */
  programs: v.optional(list(text)),
});

export type MidiSettings = v.InferOutput<typeof midiShape>;
