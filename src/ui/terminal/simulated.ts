import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { NotRunningError } from "../../control/remote/client.js";
import { packageFile } from "../../paths.js";
import { printable } from "../../rack/names.js";
import { UserError } from "../../rack/problems.js";
import type { Link } from "./link.js";

export const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const POLL_MS = 100;
/** Long enough for a fade and the last writes; an instrument that takes longer is stuck. */
const STOP_MS = 10_000;
const KEPT_LOG_CHARACTERS = 4000;

/** Connects, or returns false if no instrument is running. */
export async function attach(link: Link): Promise<boolean> {
  try {
    await link.connect();
    return true;
  } catch (error) {
    if (error instanceof NotRunningError) return false;
    throw error;
  }
}

/**
 * Starts an instrument on the simulated board, connects to it, and returns what stops it. It is a process of its
 * own, so that a terminal that stalls cannot hold up its MIDI or its panel.
 */
export async function startSimulated(link: Link, runArguments: readonly string[]): Promise<() => Promise<void>> {
  const command = [packageFile("dist", "src", "cli", "main.js"), "run", "--board", "sim", ...runArguments];
  // Detached, it is spared the terminal's hang-up, and so is still there to save the rack after one.
  const child = spawn(process.execPath, command, {
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
    windowsHide: true,
  });
  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => {
      log = (log + text).slice(-KEPT_LOG_CHARACTERS);
    });
  }
  let running = true;
  const ended = once(child, "close").then(() => {
    running = false;
  });
  const abandon = (): void => void child.kill();
  process.once("exit", abandon);
  for (const signal of ENDING_SIGNALS) process.once(signal, abandon);

  while (!(await attach(link))) {
    if (!running) {
      const reason = log.trim().split("\n").map(printable).join("\n");
      throw new UserError(`The simulated instrument did not start.\n${reason}`.trim());
    }
    await sleep(POLL_MS);
  }
  for (const signal of ENDING_SIGNALS) process.off(signal, abandon);
  return async () => {
    const impatience = setTimeout(() => child.kill("SIGKILL"), STOP_MS);
    child.kill();
    await ended;
    clearTimeout(impatience);
  };
}
