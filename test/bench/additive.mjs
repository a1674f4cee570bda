// What SpectrumToSignal costs, in CPU time as a share of real time. Run it with `npm run bench:additive`.
import { check, heading, LINEAR_WITHIN, meansNs, patchOf, percentOfRealTime } from "./harness.mjs";

const MOST_PERCENT = 10;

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
  return { patch: patchOf({ modules, cables, routings }) };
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

heading("Harmonics, as a share of real time");
const means = await meansNs(Object.values(cases));
const shares = Object.fromEntries(Object.keys(cases).map((name, n) => [name, percentOfRealTime(means[n])]));
for (const [name, share] of Object.entries(shares)) check(name, share, MOST_PERCENT, { unit: "%" });
check("A harmonic among 1,400 over one among 350", shares[1400] / shares[350] / 4, LINEAR_WITHIN, { unit: "×" });
