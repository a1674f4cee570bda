// `golem soak`: hours of a rack offline, and then minutes of it in real time under stress.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { soakLive } from "../control/bench/live-soak.js";
import { describeMachine, thisMachine } from "../control/bench/machine.js";
import { soakOffline } from "../control/bench/offline-soak.js";
import type { SoakJob, SoakReport } from "../control/bench/soak.js";
import { describeCheck, isMet, rounded } from "../control/bench/verdicts.js";
import { resolveHome } from "../control/files/home.js";
import { withFile } from "../control/files/io.js";
import { PresetStore } from "../control/files/preset-store.js";
import { readSettings } from "../control/files/settings.js";
import type { LiveOptions } from "../engine/live.js";
import { quote } from "../rack/names.js";
import { refuse } from "../rack/problems.js";
import type { HomeOption } from "./options.js";
import { printJson } from "./output.js";

export interface SoakOptions extends HomeOption {
  hours?: number;
  minutes?: number;
  audio?: LiveOptions["backend"];
  device?: string;
  json?: boolean;
}

const FULL_LENGTH = { hours: 24, minutes: 20 };
/** How many times a part says how far it has got. */
const PROGRESS_STEPS = 10;

function spanText(seconds: number): string {
  if (seconds >= 3600) return `${rounded(seconds / 3600)} h`;
  return seconds >= 60 ? `${rounded(seconds / 60)} min` : `${rounded(seconds)} s`;
}

function progressPrinter(total: number): SoakJob["onProgress"] {
  let said = 0;
  return (seconds) => {
    const step = Math.floor((PROGRESS_STEPS * seconds) / total);
    if (step > said && step < PROGRESS_STEPS) console.error(`${spanText(seconds)} of ${spanText(total)}`);
    said = step;
  };
}

export async function soak(name: string, options: SoakOptions): Promise<void> {
  const { hours = 0, minutes = 0 } = (options.hours ?? options.minutes) === undefined ? FULL_LENGTH : options;
  if (hours + minutes === 0) refuse("There is nothing to play. Give --hours or --minutes a length above 0.");
  const usersHome = resolveHome(options.home);
  const settings = readSettings(usersHome);
  const { patch } = new PresetStore(usersHome, settings.limits).open(name, ".");
  const audio = { backend: options.audio ?? (options.device ? undefined : "null"), device: options.device };
  const parts = [
    { name: "offline", title: "offline", seconds: 3600 * hours, run: soakOffline },
    { name: "live", title: "in real time", seconds: 60 * minutes, run: (job: SoakJob) => soakLive(job, audio) },
  ];

  const interruption = new AbortController();
  const { signal } = interruption;
  for (const event of ["SIGINT", "SIGTERM"]) process.once(event, () => interruption.abort());
  const machine = thisMachine();
  const say = options.json ? () => {} : console.log;
  say(describeMachine(machine));
  const reports: Record<string, SoakReport> = {};
  const home = withFile(os.tmpdir(), "write", () => fs.mkdtempSync(path.join(os.tmpdir(), "golem-soak-")));
  try {
    for (const { name, title, seconds, run } of parts) {
      if (seconds === 0 || signal.aborted) continue;
      say(`\n${quote(patch.name)}, ${spanText(seconds)} ${title}`);
      const report = await run({ patch, seconds, home, settings, signal, onProgress: progressPrinter(seconds) });
      reports[name] = report;
      say([...report.checks.map(describeCheck), ...report.notes].join("\n"));
      if (signal.aborted) say(`It was stopped early, after ${spanText(report.seconds)}.`);
    }
  } finally {
    fs.rmSync(home, { recursive: true, force: true });
  }
  const passed = !signal.aborted && Object.values(reports).every(({ checks }) => checks.every(isMet));
  if (options.json) printJson({ format: 1, machine, preset: patch.name, passed, ...reports });
  if (!passed) process.exitCode = 1;
}
