// A tail that reached the denormal numbers would cost many times what the sound did, and only after a while.
import { holdNotes } from "../../../dist/src/control/bench/playing.js";
import { moduleLibrary } from "../../../dist/src/engine/catalog.js";
import { BLOCKS_A_SECOND, check, fed, heading, laterOverFirst, noise, patchOf, RATE, timeTrials } from "../harness.mjs";
import { ENVELOPE, NOTES, voiceRack } from "../voice-rack.mjs";

const SOUND_SECONDS = 10;
const SILENT_MINUTES = 3;
const SOUND_BLOCKS = SOUND_SECONDS * BLOCKS_A_SECOND;

const choicesOf = (spec, input) => spec.inputs.find(({ name }) => name === input)?.choices;
const whileSounding = (signal) => (sample) => (sample < SOUND_SECONDS * RATE ? signal(sample) : 0);

/** The modules side by side, each with one input driven by `signal` through a source, and its first output in use. */
function sideBySide(parts, sourceType, signal) {
  const preset = { modules: { source: { type: sourceType }, sink: { type: "Gain" } }, cables: [] };
  for (const [n, { spec, params, input }] of parts.entries()) {
    preset.modules[`part_${n}`] = { type: spec.type, params };
    preset.cables.push({ from: "source.out", to: `part_${n}.${input}` });
    preset.cables.push({ from: `part_${n}.${spec.outputs[0].name}`, to: "sink.in" });
  }
  return fed(patchOf(preset), "source.in", whileSounding(signal));
}

function processors() {
  const parts = moduleLibrary().flatMap((spec) => {
    const input = spec.inputs.find(({ type }) => type === "audio")?.name;
    if (!input || spec.outputs[0]?.type !== "audio") return [];
    const variants = choicesOf(spec, "mode")?.map((mode) => ({ mode })) ?? [{}];
    return variants.map((params) => ({ spec, params, input }));
  });
  return sideBySide(parts, "Gain", noise);
}

function engines() {
  const spec = moduleLibrary().find(({ type }) => type === "PlaitsOscillator");
  const parts = choicesOf(spec, "engine").map((engine) => ({ spec, params: { engine }, input: "trigger" }));
  return sideBySide(parts, "Comparator", (sample) => (sample % (RATE / 4) < 100 ? 1 : -1));
}

function voices() {
  const play = (offline) => {
    holdNotes(offline, NOTES);
    return (block) => {
      if (block === SOUND_BLOCKS) for (const note of NOTES) offline.engine.midi.send([0x80, note, 0], 0);
    };
  };
  return { patch: patchOf(voiceRack({ reverbMix: 0.3, envelope: { ...ENVELOPE, decay: 2 } })), play };
}

export async function silence() {
  heading(`The dearest ${SOUND_SECONDS} s of ${SILENT_MINUTES} minutes of silence, over the sound before it`);
  const cases = {
    "Every module that processes audio": processors(),
    "Every engine, struck and then left": engines(),
    "64 voices and a reverb, released": voices(),
  };
  const blocks = SOUND_BLOCKS + 60 * SILENT_MINUTES * BLOCKS_A_SECOND;
  const timings = await timeTrials(Object.values(cases), { blocks, runs: 3, warmUp: 1 });
  for (const [n, name] of Object.keys(cases).entries())
    check(name, laterOverFirst(timings[n], SOUND_BLOCKS), 1, { unit: "×" });
}
