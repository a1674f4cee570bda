// The same 64 voices and a reverb in Golem Rack, Pure Data and SuperCollider. docs/performance.md gives the method.
//   npm run bench:peers
import fs from "node:fs";
import path from "node:path";
import { check, heading, range, rounded } from "./harness.mjs";
import { golem } from "./peers/golem.mjs";
import { traitsOf, widestGap } from "./peers/likeness.mjs";
import { pureData } from "./peers/pure-data.mjs";
import { supercollider } from "./peers/supercollider.mjs";
import { need, run, scratchFolder } from "./programs.mjs";

const PROGRAMS = [golem, pureData, supercollider];
const TAKES = {
  short: { seconds: 2, reverb: true },
  long: { seconds: 30, reverb: true },
  dry: { seconds: 30, reverb: false },
};
const ROUNDS = 5;
/** A voice that was missing or out of tune would leave a gap of 1. */
const MOST_GAP = { notes: [0.25, "voices"], overtones: [3, "dB"], envelope: [1, "dB"] };
const FAINTEST_REVERB_DB = 25;

need(Object.assign({}, ...PROGRAMS.map(({ needs }) => needs)));
const scratch = scratchFolder();

/** A program's render of one take, ready to run in a folder of its own. */
function prepare(program, name) {
  const folder = fs.mkdtempSync(path.join(scratch, `${name}-`));
  const command = program.command({ ...TAKES[name], file: "out.wav" }, folder);
  return { file: path.join(folder, "out.wav"), render: () => run(command, { cwd: folder }).cpuSeconds, times: [] };
}

const contestants = PROGRAMS.map((program) => ({
  name: `${program.name} ${program.version()}`,
  ...Object.fromEntries(Object.keys(TAKES).map((take) => [take, prepare(program, take)])),
}));
for (const _round of range(ROUNDS)) {
  for (const { short, long } of contestants) for (const take of [short, long]) take.times.push(take.render());
}
const [ours, ...peers] = contestants.map(({ name, short, long, dry }) => {
  dry.render();
  const cpuSeconds = Math.min(...long.times) - Math.min(...short.times);
  const percent = (100 * cpuSeconds) / (TAKES.long.seconds - TAKES.short.seconds);
  return { name, percent, traits: traitsOf(dry.file, long.file) };
});

heading("The same work: the widest gap from our render");
for (const { name, traits } of peers) {
  for (const [trait, [most, unit]] of Object.entries(MOST_GAP))
    check(`${name}: ${trait}`, widestGap(ours.traits[trait], traits[trait]), most, { unit });
}
heading("The reverb is heard: left less right, below the whole");
for (const { name, traits } of [ours, ...peers]) check(name, -traits.reverb, FAINTEST_REVERB_DB, { unit: "dB" });

heading(`${ours.name} takes ${rounded(ours.percent)} % of real time. Over what each peer takes:`);
for (const { name, percent } of peers)
  check(name, ours.percent / percent, 1, { unit: "×", note: `${rounded(percent)} % of real time` });
