// How evenly CloudsGranular spreads its work over blocks, in each mode, and whether a silent tail costs it or the
// reverb more than sound does. Run it with `npm run bench:granular`.
// Each block counts with its least time over several identical runs, which leaves out the machine's own noise.
import { DEFAULT_SETTINGS } from "../../dist/src/control/files/settings.js";
import { Instrument } from "../../dist/src/control/instrument.js";
import { moduleLibrary } from "../../dist/src/engine/catalog.js";
import { OfflineEngine } from "../../dist/src/engine/offline.js";
import { findPort } from "../../dist/src/rack/ports.js";
import { readPreset } from "../../dist/src/rack/preset.js";

const RUNS = 7;
const BLOCKS = 6000;
/** Long enough for the tails below to fall past the denormals, were they let. */
const TAIL_BLOCKS = 45000;
const SOUND_BLOCKS = 1000;
/** The first blocks of any rack find the caches empty. */
const WARM_UP_BLOCKS = 8;
const TARGETS = { "worst / mean": 4, "99.9 % / median": 3, "tail / sound": 1.5 };

const MODES = ["granular", "stretch", "looping-delay", "spectral"];
const BUSY = { position: 0.05, pitch: 7, density: 0.8, stereo_spread: 0.5, feedback: 0.2, reverb: 0.5 };
const granular = (mode, params) => ({ type: "CloudsGranular", params: { ...params, mode } });
/** With all else switched off, the analysis stands out most. */
const bare = (mode) => granular(mode, { pitch: 7, density: { granular: 0.7, spectral: 0.5 }[mode] ?? 0 });

const noise = (sample) => ((Math.imul(sample, Math.imul(sample, 0x9e3779b1) >>> 7) >> 8) / 2 ** 23) * 0.3;
const sine = (sample) => 0.3 * Math.sin(sample * 0.05);
const burst = (sample) => (sample < 32 * SOUND_BLOCKS ? noise(sample) : 0);

/** Microseconds for each block of a rack of the effect and an output. */
async function blockTimes(effect, signal, blocks, runs) {
  const cables = ["l", "r"].map((side) => ({ from: `effect.out_${side}`, to: `out.in_${side}` }));
  const patch = readPreset({ modules: { effect, out: { type: "Output" } }, cables }, moduleLibrary());
  const least = new Float64Array(WARM_UP_BLOCKS + blocks).fill(Number.POSITIVE_INFINITY);
  for (let run = 0; run < runs; run++) {
    const { engine, audio } = await OfflineEngine.create();
    const input = engine.feed(findPort(patch, "effect.in_l", "input"));
    new Instrument(engine, "/nonexistent", DEFAULT_SETTINGS).load({ patch });
    for (let block = 0; block < least.length; block++) {
      if (block < WARM_UP_BLOCKS) engine.pump();
      for (let i = 0; i < input.length; i++) input[i] = signal(block * input.length + i);
      const start = performance.now();
      audio.process();
      least[block] = Math.min(least[block], 1000 * (performance.now() - start));
    }
  }
  return least.subarray(WARM_UP_BLOCKS);
}

const mean = (times) => times.reduce((sum, time) => sum + time) / times.length;

async function evenness(effect, signal) {
  const times = (await blockTimes(effect, signal, BLOCKS, RUNS)).sort();
  return {
    "mean µs": mean(times),
    "worst / mean": times[BLOCKS - 1] / mean(times),
    "99.9 % / median": times[0.999 * BLOCKS] / times[BLOCKS / 2],
  };
}

/** The dearest stretch of the tail, against one with sound. */
async function tail(effect) {
  const times = await blockTimes(effect, burst, TAIL_BLOCKS, RUNS);
  const [sound, ...later] = Array.from({ length: TAIL_BLOCKS / SOUND_BLOCKS }, (_, n) =>
    mean(times.subarray(n * SOUND_BLOCKS, (n + 1) * SOUND_BLOCKS)),
  );
  return { "tail / sound": Math.max(...later) / sound };
}

const rows = {};
for (const mode of MODES) {
  rows[`${mode}: all stages, noise`] = await evenness(granular(mode, BUSY), noise);
  rows[`${mode}: bare, noise`] = await evenness(bare(mode), noise);
  rows[`${mode}: bare, sine`] = await evenness(bare(mode), sine);
  rows[`${mode}: tail`] = await tail(granular(mode, { ...BUSY, texture: 0.9, reverb: 0.01 }));
}
rows["reverb: tail"] = await tail({ type: "DattorroReverb", params: { time: 0.3 } });

for (const row of Object.values(rows)) {
  for (const [name, value] of Object.entries(row)) {
    if (value > TARGETS[name]) process.exitCode = 1;
    row[name] = Number(value.toFixed(2));
  }
}
console.table({ ...rows, "target, at most": TARGETS });
