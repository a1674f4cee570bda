// A JACK server of the test's own, on its dummy driver, and an ALSA device called "jack" that leads to it.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";
import { scratchFolder } from "../support/rack.js";

const ALSA_CONFIG = `pcm.jack {
  type jack
  playback_ports { 0 system:playback_1 1 system:playback_2 }
  capture_ports { 0 system:capture_1 1 system:capture_2 }
}`;

export async function jackServer() {
  const folder = scratchFolder();
  const name = `golem-test-${process.pid}`;
  const env = {
    JACK_DEFAULT_SERVER: name,
    JACK_NO_START_SERVER: "1",
    ALSA_CONFIG_PATH: path.join(folder, "alsa.conf"),
  };
  fs.writeFileSync(env.ALSA_CONFIG_PATH, ALSA_CONFIG);
  const run = async (tool: string, ...args: string[]) =>
    (await promisify(execFile)(tool, args, { env: { ...process.env, ...env } })).stdout;

  let stop = async () => {};
  const start = async () => {
    // Synchronous, so that on a busy machine it waits for a late client instead of dropping its period.
    const args = ["--name", name, "--sync", "--timeout", "2000", "-d", "dummy", "--rate", "48000", "--period", "256"];
    const server = spawn("jackd", args, { stdio: "ignore" });
    const exited = once(server, "exit");
    stop = async () => {
      server.kill();
      await exited;
    };
    await run("jack_wait", "--wait", "--timeout", "20");
  };
  // It waits several times over for a client that left without saying so.
  onTestFinished(() => stop(), 60_000);

  /** The port that is connected to one of the server's own. */
  const peer = async (port: string) => {
    const found = (await run("jack_lsp", "--connections", port)).split("\n")[1];
    if (!found) throw new Error(`Nothing is connected to ${port}.`);
    return found.trim();
  };

  /** Sends the instrument's left output to its left input. */
  const loopBack = async () => run("jack_connect", await peer("system:playback_1"), await peer("system:capture_1"));

  /** What the instrument plays in the next second, left and right. */
  const record = async () => {
    const file = path.join(folder, "take.wav");
    const ports = [await peer("system:playback_1"), await peer("system:playback_2")];
    await run("jack_rec", "-f", file, "-d", "1", "-b", "32", "-B", "131072", ...ports);
    const wav = fs.readFileSync(file);
    const data = wav.subarray(wav.indexOf("data") + 8);
    return [0, 1].map((c) =>
      Float32Array.from({ length: data.length / 8 }, (_, i) => data.readInt32LE(8 * i + 4 * c) / 2 ** 31),
    );
  };

  return { env, folder, start, stop: () => stop(), loopBack, record };
}
