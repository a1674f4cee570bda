// MIDI devices, the recorder and OSC. Each is loaded only now, so that none delays the first sound.
import { printable } from "../rack/names.js";
import { messageOf, UserError } from "../rack/problems.js";
import type { Instrument } from "./instrument.js";
import type { Performance } from "./performance.js";

export type Stop = () => unknown;

/** Starts a part that the instrument can play without, so that its failure, of whatever kind, is only a message. */
export async function optional(instrument: Instrument, start: () => Promise<Stop>): Promise<Stop> {
  try {
    return await start();
  } catch (error) {
    instrument.notify("error", error instanceof UserError ? error.message : printable(messageOf(error)));
    return () => {};
  }
}

/** Returns what stops them, in the order in which they were started. */
export async function startConnections({ instrument, live }: Performance): Promise<Stop[]> {
  const starts = [
    async () => (await import("./midi/start.js")).startMidi(instrument, () => live.status()),
    async () => (await import("./recording/start.js")).startRecorder(instrument),
    async () => (await import("./osc/start.js")).startOsc(instrument),
  ];
  const stops: Stop[] = [];
  for (const start of starts) stops.push(await optional(instrument, start));
  return stops;
}
