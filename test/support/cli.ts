// Runs the built command line.
import { spawnSync } from "node:child_process";
import { packageFile } from "../../src/paths.js";

export const GOLEM = packageFile("dist", "src", "cli", "main.js");

/** The developer's own presets and settings stay out of it. */
export const ENV = { ...process.env, GOLEM_HOME: "/nonexistent" };

export function golem(args: (string | number)[], cwd?: string) {
  return spawnSync(process.execPath, [GOLEM, ...args.map(String)], { cwd, env: ENV, encoding: "utf8", maxBuffer: 1e8 });
}
