// What SpectrumToSignal costs, in CPU time as a share of real time. Run it with `npm run bench:additive`.
import { DEFAULT_SETTINGS } from "../../dist/src/control/files/settings.js";
import { Renderer } from "../../dist/src/control/render.js";
import { moduleLibrary } from "../../dist/src/engine/catalog.js";
import { readPreset } from "../../dist/src/rack/preset.js";

const TARGET = 0.1;
/** How much more a harmonic may cost among 1,400 than among 350, for the cost to count as linear. */
const LINEAR_WITHIN = 1.25;
const ROUNDS = 7;

function rack(harmonics, { drift, sweep } = {}) {
  const modules = {
    source: {
      type: "HarmonicGenerator",
      params: { pitch: 16, num_harmonics: harmonics },
      config: { max_harmonics: harmonics },
    },
    rolloff: { type: "RolloffProcessor" },
    sines: { type: "SpectrumToSignal" },
    out: { type: "Output" },
    ...(drift && { drift: { type: "DriftEngine", params: drift } }),
    ...(sweep && { lfo: { type: "SineOsc", params: { frequency: 1 } } }),
  };
  const cables = [
    { from: "source.spectrum", to: "rolloff.spectrum_in" },
    { from: "rolloff.spectrum_out", to: "sines.spectrum_in" },
    { from: "sines.signal_out", to: "out.in_l" },
    ...(drift ? [{ from: "drift.drift_out", to: "source.drift" }] : []),
  ];
  const routings = (sweep ?? []).map((to) => ({ from: "lfo.out", to, depth: 0.01 }));
  return readPreset({ modules, cables, routings }, moduleLibrary());
}

/** The least of several seconds, since other work on the machine can only add to one. */
async function share(patch) {
  const renderer = await Renderer.create({ preset: { patch }, home: ".", settings: DEFAULT_SETTINGS });
  let least = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const before = process.cpuUsage();
    for (let left = renderer.instrument.engine.sampleRate; left > 0; ) left -= renderer.next(left)[0].length;
    const { user, system } = process.cpuUsage(before);
    least = Math.min(least, (user + system) / 1e6);
  }
  return least;
}

const cases = {
  64: rack(64),
  350: rack(350),
  1400: rack(1400),
  "1400, drifting": rack(1400, { drift: {} }),
  "1400, all moving every block": rack(1400, {
    drift: { amount: 0.1, rate: 10 },
    sweep: ["source.pitch", "rolloff.rolloff"],
  }),
};
const shares = {};
for (const [name, patch] of Object.entries(cases)) {
  shares[name] = await share(patch);
  console.log(`${name.padEnd(30)} ${(100 * shares[name]).toFixed(2)} % of real time`);
}
const growth = shares[1400] / shares[350] / 4;
console.log(`A harmonic among 1,400 costs ${growth.toFixed(2)} times what it does among 350.`);
if (Math.max(...Object.values(shares)) > TARGET || growth > LINEAR_WITHIN) {
  console.error(`Missed: the targets are ${100 * TARGET} % and ${LINEAR_WITHIN} times.`);
  process.exitCode = 1;
}
