// What the rack itself costs, and how that grows.
import { highWaterBytes } from "../../../dist/src/control/bench/memory.js";
import { OfflineEngine } from "../../../dist/src/engine/offline.js";
import { check, heading, LINEAR_WITHIN, meansNs, patchOf, range, rounded } from "../harness.mjs";
import { unitNs } from "./unit.mjs";

const [FEW, MANY] = [30, 300];
/** 40 ns on the machine that the target was set on, whose unit is 3.89 ns. */
const MOST_OVERHEAD_UNITS = 40 / 3.89;
const LOAD_ROUNDS = 15;

/** Gain does the least that a module can, and even that is counted as overhead. */
function chain(length, attenuation) {
  const ids = ["source", ...range(length).map((n) => `gain_${n}`)];
  return {
    modules: Object.fromEntries(ids.map((id, n) => [id, { type: n === 0 ? "NoiseSource" : "Gain" }])),
    cables: ids.slice(1).map((id, n) => ({ from: `${ids[n]}.out`, to: `${id}.in`, attenuation })),
  };
}

export async function overhead() {
  heading(`The rack's overhead a block, for one more module and its cable in a chain of ${FEW} to ${MANY}`);
  for (const [name, attenuation] of Object.entries({ "a plain cable": 1, "an attenuated cable": 0.999 })) {
    const [few, many] = await meansNs([FEW, MANY].map((length) => ({ patch: patchOf(chain(length, attenuation)) })));
    const ns = (many - few) / (MANY - FEW);
    check(`With ${name}`, ns / unitNs(), MOST_OVERHEAD_UNITS, { unit: "units", note: `${rounded(ns)} ns` });
  }
}

const STRIP = { clock: "Clock", env: "StagesEnvelope", lfo: "LFO", osc: "SawPulseOsc", svf: "RipplesSvf", vca: "VCA" };
const STRIP_CABLES = [
  ["clock.out", "env.trigger"],
  ["env.out", "vca.cv"],
  ["lfo.out", "svf.cutoff", 0.1],
  ["osc.saw", "svf.in"],
  ["svf.out", "vca.in"],
];

/** So many modules in small synthesizers side by side, and their output. */
function strips(moduleCount) {
  const preset = { modules: { out: { type: "Output" } }, cables: [] };
  for (const n of range(moduleCount / Object.keys(STRIP).length)) {
    for (const [id, type] of Object.entries(STRIP)) preset.modules[`s${n}_${id}`] = { type };
    for (const [from, to, attenuation] of STRIP_CABLES)
      preset.cables.push({ from: `s${n}_${from}`, to: `s${n}_${to}`, attenuation });
    preset.cables.push({ from: `s${n}_vca.out`, to: "out.in_l", attenuation: 0.01 });
  }
  return preset;
}

async function load(preset) {
  const { engine } = await OfflineEngine.create();
  const start = performance.now();
  engine.apply(patchOf(preset), { replace: true });
  return { ms: performance.now() - start, bytes: highWaterBytes(engine.image.memory.buffer) };
}

function checkGrowth(name, [none, few, many], scale, unit) {
  const [eachOfFew, eachOfMany] = [(few - none) / FEW, (many - none) / MANY];
  const note = `${rounded(eachOfFew * scale)} and ${rounded(eachOfMany * scale)} ${unit} a module`;
  check(name, eachOfMany / eachOfFew, LINEAR_WITHIN, { unit: "×", note });
}

export async function growth() {
  heading(`A module among ${MANY} over one among ${FEW}`);
  const racks = [0, FEW, MANY].map(strips);
  checkGrowth("Time a block", await meansNs(racks.map((preset) => ({ patch: patchOf(preset) }))), 1, "ns");
  const loads = racks.map(() => []);
  for (const _round of range(LOAD_ROUNDS)) for (const [n, preset] of racks.entries()) loads[n].push(await load(preset));
  const least = (field) => loads.map((rounds) => Math.min(...rounds.map((round) => round[field])));
  checkGrowth("Time to read and plan", least("ms"), 1000, "µs");
  checkGrowth("The engine's memory", least("bytes"), 1 / 1024, "kB");
}

const [SOURCES, TARGETS] = [16, 128];

/** The same modules every time, with each LFO in use, and routed to so many of the amplifiers. */
function matrix(routedTargets) {
  const [lfos, amps] = [range(SOURCES).map((n) => `lfo_${n}`), range(TARGETS).map((n) => `amp_${n}`)];
  const modules = Object.fromEntries([
    ...lfos.map((id) => [id, { type: "LFO" }]),
    ...amps.map((id) => [id, { type: "Gain" }]),
  ]);
  const cables = lfos.map((id) => ({ from: `${id}.out`, to: "amp_0.in" }));
  const routings = amps
    .slice(0, routedTargets)
    .flatMap((amp) => lfos.map((lfo) => ({ from: `${lfo}.out`, to: `${amp}.gain`, depth: 0.01 })));
  return { patch: patchOf({ modules, cables, routings }) };
}

export async function routings() {
  heading("Routings");
  const targets = [0, TARGETS / 8, TARGETS];
  const [none, ...times] = await meansNs(targets.map(matrix));
  const [few, many] = targets
    .slice(1)
    .map((count, n) => ({ count: count * SOURCES, ns: (times[n] - none) / count / SOURCES }));
  const note = `${rounded(few.ns)} and ${rounded(many.ns)} ns each`;
  check(`One among ${many.count} over one among ${few.count}`, many.ns / few.ns, LINEAR_WITHIN, { unit: "×", note });
}
