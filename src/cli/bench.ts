// `golem bench`: what each preset and module costs on this machine. Rows are printed as they come, as a Pi takes minutes.
import { describeMachine, thisMachine } from "../control/bench/machine.js";
import { type Figures, findSubjects, measure, RUNS, type Subject } from "../control/bench/subjects.js";
import { CLOCK_NAME, clockCostNs, deadlineNs, type Spread } from "../control/bench/timing.js";
import { resolveHome } from "../control/files/home.js";
import { PresetStore } from "../control/files/preset-store.js";
import { readSettings } from "../control/files/settings.js";
import { BLOCK_SIZE } from "../engine/dsp.js";
import { printable, quote } from "../rack/names.js";
import { UserError } from "../rack/problems.js";
import type { HomeOption } from "./options.js";
import { printJson } from "./output.js";

const COLUMN = 8;
const TITLES = { preset: "Preset", module: "Module" };
const SPREAD_TITLES = ["median", "99.9 %", "worst"];

const cells = (texts: readonly string[]): string => texts.map((text) => text.padStart(COLUMN)).join("");
const spreadCells = ({ median, p999, worst }: Spread): string[] =>
  [median, p999, worst].map((us) => us.toFixed(us < 10 ? 2 : us < 1000 ? 1 : 0));

/** Prints a row, under a heading if it is the first of its kind. */
function rowPrinter(subjects: readonly Subject[]): (figures: Figures) => void {
  const width = Math.max(
    ...Object.values(TITLES)
      .concat(subjects.map(({ name }) => name))
      .map(({ length }) => length),
  );
  let section: Figures["kind"] | undefined;
  return ({ kind, name, share, block_us, least_us }) => {
    if (kind !== section) {
      const groups = [`least of ${RUNS} runs, µs`, "as timed, µs"].map((title) => title.padStart(3 * COLUMN));
      console.log(`\n${" ".repeat(width + COLUMN)}${groups.join("")}`);
      console.log(TITLES[kind].padEnd(width) + cells(["share", ...SPREAD_TITLES, ...SPREAD_TITLES]));
    }
    section = kind;
    const figures = [`${(100 * share).toFixed(2)} %`, ...spreadCells(least_us), ...spreadCells(block_us)];
    console.log(printable(name).padEnd(width) + cells(figures));
  };
}

export async function bench(names: string[], options: HomeOption & { json?: boolean }): Promise<void> {
  const home = resolveHome(options.home);
  const { sample_rate: sampleRate, limits } = readSettings(home);
  const subjects = findSubjects(names, new PresetStore(home, limits));
  const machine = thisMachine();
  const deadlineUs = deadlineNs(sampleRate) / 1000;
  const clockUs = clockCostNs() / 1000;
  if (!options.json) {
    console.log(describeMachine(machine));
    console.log(`A block of ${BLOCK_SIZE} samples at ${sampleRate} Hz is due every ${deadlineUs.toFixed(0)} µs.`);
    console.log(`Figures are ${CLOCK_NAME}, less the ${clockUs.toFixed(2)} µs that it takes to read.`);
  }

  const print = rowPrinter(subjects);
  const results: Figures[] = [];
  for (const subject of subjects) {
    try {
      const figures = await measure(subject, { sampleRate, memoryMegabytes: limits.memory_megabytes });
      results.push(figures);
      if (!options.json) print(figures);
    } catch (error) {
      // One broken preset should not cost the rest of the report.
      if (!(error instanceof UserError)) throw error;
      console.error(`${quote(subject.name)} was not timed. ${error.message}`);
      process.exitCode = 1;
    }
  }
  if (!options.json) return;
  const method = { clock: CLOCK_NAME, clock_us: clockUs, runs: RUNS };
  printJson({ format: 1, machine, sample_rate: sampleRate, deadline_us: deadlineUs, ...method, results });
}
