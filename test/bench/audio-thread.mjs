// Plays a preset in the real audio worker while editing and reloading it, and reports what that cost the thread.
//   npm run bench:audio-thread -- [PRESET] [--minutes 10] [--edits 1000] [--real-time] [--audio alsa] [--device ID]
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { memoryUse } from "../../dist/src/control/bench/memory.js";
import { resolveHome } from "../../dist/src/control/files/home.js";
import { PresetStore } from "../../dist/src/control/files/preset-store.js";
import { summarize } from "../../dist/src/engine/audio/block-times.js";
import { moduleLibrary } from "../../dist/src/engine/catalog.js";
import { BLOCK_SIZE } from "../../dist/src/engine/dsp.js";
import { LiveEngine } from "../../dist/src/engine/live.js";
import { addModule, removeModule, route, setValue } from "../../dist/src/rack/edits.js";
import { DEFAULT_LIMITS } from "../../dist/src/rack/limits.js";

const EDITS_BETWEEN_LOADS = 50;
const STAGES = 5;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    minutes: { type: "string", default: "10" },
    edits: { type: "string", default: "1000" },
    "real-time": { type: "boolean", default: false },
    audio: { type: "string", default: "null" },
    device: { type: "string" },
  },
});
const preset = new PresetStore(resolveHome(), DEFAULT_LIMITS).open(positionals[0] ?? "default", ".").patch;
const paced = flags["real-time"] || flags.audio !== "null";
const editCount = Number(flags.edits);

/** Every continuous parameter of the preset, with its value. */
const knobs = [...preset.modules].flatMap(([module, { spec, params }]) =>
  spec.inputs
    .filter(({ param, stepped }) => param && !stepped)
    .map(({ name, default: initial, min, max }) => ({
      to: `${module}.${name}`,
      value: params[name] ?? initial,
      min,
      max,
    })),
);

/** In turn: a value, a new module, a routing from it, a cable's level, and the module's removal. */
function edit(patch, count) {
  const round = Math.floor(count / 5);
  const { to, value, min, max } = knobs[round % knobs.length];
  const cable = round % patch.cables.length;
  return [
    () => setValue(patch, to, value + 0.01 * ((value < max ? max : min) - value)),
    () => addModule(patch, moduleLibrary(), "bench_lfo", { type: "LFO" }),
    () => route(patch, { from: "bench_lfo.out", to, depth: 0.05 }),
    () => {
      const attenuation = 0.95 * patch.cables[cable].attenuation;
      return { ...patch, cables: patch.cables.with(cable, { ...patch.cables[cable], attenuation }) };
    },
    () => removeModule(patch, "bench_lfo"),
  ][count % 5]();
}

const live = await LiveEngine.start({
  backend: flags.audio,
  device: flags.device,
  measure: { paced },
  onNotice: (level, message) => console.error(`${level}: ${message}`),
  onFailure(error) {
    throw error;
  },
});
const { engine, blockTimes } = live;
const { timebase } = engine.jacks;
const framesPerEdit = (Number(flags.minutes) * 60 * engine.sampleRate) / editCount;

async function applyAndSettle(patch, change) {
  engine.apply(patch, change);
  while (engine.pump()) await sleep(1);
}

const memoryRows = {};
function noteMemory(edits) {
  const use = memoryUse(engine);
  memoryRows[`after ${edits} edits`] = {
    "engine, MB": Number(use.engine.toFixed(2)),
    "control heap, MB": Number(use.heap.toFixed(2)),
    "resident, MB": Number(use.resident.toFixed(2)),
  };
}

engine.apply(preset);
await live.play();

const duringLoads = blockTimes.counts().fill(0);
let loads = 0;
let patch = preset;
for (let count = 0; count < editCount; count++) {
  while (timebase.frame < (count + 1) * framesPerEdit) await sleep(1);
  patch = edit(patch, count);
  await applyAndSettle(patch);
  if ((count + 1) % EDITS_BETWEEN_LOADS === 0) {
    const before = blockTimes.counts();
    patch = preset;
    await applyAndSettle(patch, { replace: true });
    for (const [bin, blocks] of blockTimes.counts().entries()) duringLoads[bin] += blocks - before[bin];
    loads++;
  }
  if ((count + 1) % Math.ceil(editCount / STAGES) === 0) noteMemory(count + 1);
}

const { audio, xruns } = live.status();
await live.stop();
const { blocks, overloads, dips } = engine.status();
const { collections, heapGrowthBytes, youngGrowthBytes } = live.audit;
const [grown, young] = [heapGrowthBytes, youngGrowthBytes].map((bytes) => Math.round(bytes / 1024));
const minutes = (blocks * BLOCK_SIZE) / engine.sampleRate / 60;

console.log(`${preset.name}: ${minutes.toFixed(1)} minutes on ${audio}, ${paced ? "in real time" : "unpaced"}`);
console.log(`${editCount} edits, ${loads} loads (${dips} without a crossfade), ${overloads} overloads, ${xruns} xruns`);
console.log(`Audio thread: ${collections} collections; its heap grew by ${grown} kB, ${young} kB of it young`);
console.table(memoryRows);
console.log(`CPU time of a block in µs, against a deadline of ${((1e6 * BLOCK_SIZE) / engine.sampleRate).toFixed(0)}:`);
console.table({ "all blocks": summarize(blockTimes.counts()), "during loads": summarize(duringLoads) });
if (collections > 0) process.exitCode = 1;
