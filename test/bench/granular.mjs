// How evenly CloudsGranular spreads its work over blocks, in each mode, and whether a silent tail costs it or the
// reverb more than sound does. Run it with `npm run bench:granular`.
import {
  BLOCK_SIZE,
  check,
  fed,
  heading,
  laterOverFirst,
  noise,
  patchOf,
  rounded,
  spreadOf,
  timeTrials,
} from "./harness.mjs";

const RUNS = 7;
const BLOCKS = 6000;
/** Long enough for the tails below to fall past the denormals, were they let. */
const TAIL_BLOCKS = 45000;
const SOUND_BLOCKS = 1000;
const MOST = { worst: 4, p999: 3, tail: 1.5 };

const MODES = ["granular", "stretch", "looping-delay", "spectral"];
const BUSY = { position: 0.05, pitch: 7, density: 0.8, stereo_spread: 0.5, feedback: 0.2, reverb: 0.5 };
const granular = (mode, params) => ({ type: "CloudsGranular", params: { ...params, mode } });
/** With all else switched off, the analysis stands out most. */
const bare = (mode) => granular(mode, { pitch: 7, density: { granular: 0.7, spectral: 0.5 }[mode] ?? 0 });

const sine = (sample) => 0.3 * Math.sin(sample * 0.05);
const burst = (sample) => (sample < BLOCK_SIZE * SOUND_BLOCKS ? noise(sample) : 0);

/** Times a rack of the effect and an output. */
async function time(effect, signal, blocks) {
  const cables = ["l", "r"].map((side) => ({ from: `effect.out_${side}`, to: `out.in_${side}` }));
  const patch = patchOf({ modules: { effect, out: { type: "Output" } }, cables });
  const [timing] = await timeTrials([fed(patch, "effect.in_l", signal)], { blocks, runs: RUNS, wallClock: true });
  return timing;
}

async function checkEvenness(name, effect, signal) {
  const { mean, median, p999, worst } = spreadOf((await time(effect, signal, BLOCKS)).least);
  check(`${name}: worst / mean`, worst / mean, MOST.worst, { unit: "×", note: `mean ${rounded(mean / 1000)} µs` });
  check(`${name}: 99.9 % / median`, p999 / median, MOST.p999, { unit: "×" });
}

async function checkTail(effect) {
  check("Tail / sound", laterOverFirst(await time(effect, burst, TAIL_BLOCKS), SOUND_BLOCKS), MOST.tail, { unit: "×" });
}

for (const mode of MODES) {
  heading(mode);
  await checkEvenness("All stages, noise", granular(mode, BUSY), noise);
  await checkEvenness("Bare, noise", bare(mode), noise);
  await checkEvenness("Bare, sine", bare(mode), sine);
  await checkTail(granular(mode, { ...BUSY, texture: 0.9, reverb: 0.01 }));
}
heading("reverb");
await checkTail({ type: "DattorroReverb", params: { time: 0.3 } });
