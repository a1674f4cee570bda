// Starts a real `golem run` for a test, and stops it when the test ends.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished, vi } from "vitest";
import { ask } from "../../src/control/remote/client.js";
import { ENV, GOLEM } from "./cli.js";
import { scratchFolder } from "./rack.js";

/** Waits for a condition, generously: the machine may be busy. */
export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 30_000, interval: 50 });

export async function running(
  args: string[] = [],
  { home = scratchFolder(), env = {}, audio = "null", port = "0" } = {},
) {
  const child = spawn(process.execPath, [GOLEM, "run", ...args, "--home", home, "--audio", audio, "--port", port], {
    env: { ...ENV, ...env },
  });
  const exited = once(child, "exit");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const stop = async (signal: NodeJS.Signals = "SIGTERM") => {
    child.kill(signal);
    return (await exited)[0];
  };
  onTestFinished(() => stop("SIGKILL"));

  await eventually(() => {
    if (!output.includes("Playing")) throw new Error(`It did not start: ${output}`);
  });
  const send = (command: object) => ask(home, command);
  return { child, home, stop, send, output: () => output, status: async () => (await send({ do: "status" })).status };
}
