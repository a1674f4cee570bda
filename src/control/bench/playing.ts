// Plays a rack as a musician would, so that one that waits for keys, gates or sound is not timed while it rests.
import { RESTING_GATES } from "../../engine/cost/trial-rack.js";
import { BLOCK_SIZE } from "../../engine/dsp.js";
import type { OfflineEngine } from "../../engine/offline.js";
import { type Patch, type PortRef, refText } from "../../rack/patch.js";
import type { Player, Trial } from "./timing.js";

export const NOTE_ON = 0x90;
/** C minor with its ninth, over three octaves. */
const CHORD = [36, 48, 55, 60, 63, 67, 70, 74];
const BEAT_SECONDS = 0.5;
const INPUT_HZ = 110;

export function holdNotes({ engine }: OfflineEngine, notes: readonly number[]): undefined {
  for (const note of notes) engine.midi.send([NOTE_ON, note, 100], 0);
}

/** The inputs that gate jacks strike. */
function struckInputs({ modules, cables }: Patch): PortRef[] {
  const struck = cables.filter(
    ({ from, to }) =>
      modules.get(from.module)?.spec.type === "HardwareIn" &&
      from.port.startsWith("gate_") &&
      !RESTING_GATES.has(to.port),
  );
  return [...new Map(struck.map(({ to }) => [refText(to), to])).values()];
}

function playRack(patch: Patch, offline: OfflineEngine): Player {
  const { engine } = offline;
  const gates = struckInputs(patch).map((to) => engine.feed(to));
  const listens = [...patch.modules.values()].some(({ spec }) => spec.type === "AudioIn");
  const input = new Float32Array(BLOCK_SIZE);
  holdNotes(offline, CHORD);
  return (block) => {
    const seconds = (block * BLOCK_SIZE) / engine.sampleRate;
    const beat = (seconds / BEAT_SECONDS) % 1;
    for (const gate of gates) gate.fill(beat < 0.5 ? 1 : 0);
    if (!listens) return;
    for (let i = 0; i < BLOCK_SIZE; i++)
      input[i] = (1 - beat) * ((((seconds + i / engine.sampleRate) * INPUT_HZ) % 1) - 0.5);
    offline.capture(input, input);
  };
}

/** With eight notes held, two beats a second at the gate jacks that strike it, and a plucked saw at the audio input. */
export function played(patch: Patch): Trial {
  return { patch, play: (offline) => playRack(patch, offline) };
}
