// Runs other programs for the benchmarks.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** A folder that is removed when the benchmark ends. */
export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "golem-bench-"));
  process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Ends the benchmark unless these programs are installed. Each is given with its Debian packages. */
export function need(programs) {
  const missing = Object.keys(programs).filter((name) => spawnSync("sh", ["-c", 'command -v "$0"', name]).status !== 0);
  if (missing.length === 0) return;
  const packages = missing.map((name) => programs[name]).join(" ");
  console.error(
    `This needs ${missing.join(", ")}. On Debian: sudo apt-get install --no-install-recommends ${packages}`,
  );
  process.exit(2);
}

/** What a program printed, and the CPU time that all its threads took, in seconds. */
export function run(command, options = {}) {
  const timed = ["-c", 'TIMEFORMAT="%3U %3S"; time "$@"', "bash", ...command.map(String)];
  const env = { ...process.env, LC_ALL: "C", ...options.env };
  const { status, stdout, stderr } = spawnSync("bash", timed, { encoding: "utf8", timeout: 600_000, ...options, env });
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stdout}${stderr}`);
  const [user, system] = stderr.trim().split(/\s/).slice(-2).map(Number);
  return { stdout, stderr, cpuSeconds: user + system };
}
