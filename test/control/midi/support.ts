import { rises } from "../../support/measure.js";
import { RATE, render } from "../../support/rack.js";

export const KEYS = { modules: { keys: { type: "MidiIn" } } };

/** A score's command, due on a sample. */
export const midiAt = (sample: number, ...bytes: number[]) => ({ at: sample / RATE, do: "midi", bytes });

export const falls = (gate: Float32Array) => rises(gate.map((x) => 1 - x)).filter((sample) => sample > 0);

/** What a lone MidiIn makes of a score. */
export async function played(score: object[], seconds = 0.2) {
  const taps = ["keys.gate", "keys.pitch", "keys.trigger"];
  const [gate, pitch, trigger] = await render(KEYS, { score, seconds, taps });
  return { gate, pitch, trigger };
}
