import { played } from "../../../dist/src/control/bench/playing.js";
import { BLOCK_SIZE, BLOCKS_A_SECOND, check, factory, heading, rounded, spreadOf, timeTrials } from "../harness.mjs";
import { unitNs } from "./unit.mjs";

const MOST_UNITS = { default: 120, other: 250 };
const MOST_PEAK = 3;

export async function presets() {
  const entries = factory.list();
  const trials = entries.map(({ file }) => played(factory.openFile(file).patch));
  const before = unitNs();
  const timings = await timeTrials(trials, { blocks: 30 * BLOCKS_A_SECOND, runs: 5 });
  const unit = Math.min(before, unitNs());
  const rows = timings.map(({ all, least }, n) => ({
    name: entries[n].name,
    all: spreadOf(all),
    least: spreadOf(least),
  }));

  heading(`Factory presets, in calibration units of ${rounded(unit)} ns a sample`);
  for (const { name, least, all } of rows) {
    const note = `${rounded(least.mean / 1000)} µs a block; ${rounded(all.mean / 1000)} as timed`;
    check(name, least.mean / BLOCK_SIZE / unit, MOST_UNITS[name] ?? MOST_UNITS.other, { unit: "units", note });
  }
  heading("Factory presets: the 99.9th-percentile block over the median");
  for (const { name, least, all } of rows) {
    const note = `worst ${rounded(least.worst / 1000)} µs; ${rounded(all.p999 / all.median)} × as timed`;
    check(name, least.p999 / least.median, MOST_PEAK, { unit: "×", note });
  }
}
