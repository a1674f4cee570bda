// The service against the real libsystemd, and on a real disk that fills up.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import koffi from "koffi";
import { expect, it, onTestFinished } from "vitest";
import { ask } from "../../src/control/remote/client.js";
import { ENV, GOLEM } from "../support/cli.js";
import { levelIn, messages, put, tone } from "../support/presets.js";
import { scratchFolder } from "../support/rack.js";
import { eventually, running } from "../support/running.js";

const [AF_UNIX, SOCK_DGRAM_NONBLOCK] = [1, 0x802];

/** Stands where systemd would. Returns what gives everything that has been said so far. */
function listenAt(file: string) {
  const libc = koffi.load("libc.so.6");
  const socket = libc.func("int socket(int, int, int)")(AF_UNIX, SOCK_DGRAM_NONBLOCK, 0);
  const address = Buffer.concat([Buffer.of(AF_UNIX, 0), Buffer.from(`${file}\0`)]);
  expect(libc.func("int bind(int, void *, int)")(socket, address, address.length)).toBe(0);
  const receive = libc.func("long recv(int, void *, size_t, int)");
  const said = [];
  const drain = () => {
    const buffer = Buffer.alloc(256);
    const size = receive(socket, buffer, buffer.length, 0);
    if (size < 0) return said;
    said.push(buffer.toString("utf8", 0, size));
    return drain();
  };
  const timer = setInterval(drain, 50);
  onTestFinished(() => {
    clearInterval(timer);
    libc.func("int close(int)")(socket);
  });
  return drain;
}

it("is ready and feeds the watchdog while it waits for its sound card", async () => {
  const home = scratchFolder();
  const env = { NOTIFY_SOCKET: path.join(home, "notify"), WATCHDOG_USEC: "2000000" };
  const said = listenAt(env.NOTIFY_SOCKET);
  put(home, "settings.json", { audio: { device: "NoSuchCard" } });
  const { status, stop, output } = await running(["--service"], { home, env, audio: "alsa" });
  await eventually(() => expect(said().slice(0, 3)).toEqual(["READY=1", "WATCHDOG=1", "WATCHDOG=1"]));
  expect((await status()).waiting_for).toBe("NoSuchCard");
  expect(output()).toMatch(/^<4>.*Waiting for it/m);
  expect(await stop()).toBe(0);
  expect(said().at(-1)).toBe("STOPPING=1");
});

const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", "/mnt"]).status === 0;

/** Runs the service with a small disk of its own for a home, which `prepare`, a shell command, has spoiled. */
async function onSmallDisk(prepare: string) {
  const [home, stock] = [scratchFolder(), scratchFolder()];
  put(stock, "presets/a.json", tone(0.1));
  const script = `mount -t tmpfs -o size=256k none "$0" && cd "$0" && cp -r "$1"/* . && ${prepare}; shift; exec "$@"`;
  const run = [process.execPath, GOLEM, "run", "a", "--service", "--audio", "null", "--port", "0", "--home", home];
  const child = spawn("unshare", ["-rm", "sh", "-c", script, home, stock, ...run], { env: ENV });
  const exited = once(child, "exit");
  onTestFinished(async () => void (child.kill("SIGKILL") && (await exited)));
  let log = "";
  child.stdout.on("data", (text) => (log += text));
  await eventually(() => expect(log).toContain("Playing"));
  return { child, exited, log: () => log, home: `/proc/${child.pid}/root${home}` };
}

it.runIf(canMount)("plays on a full disk, says so, and saves again once there is room", async () => {
  const { home } = await onSmallDisk("cat /dev/zero > filler");
  const status = async () => (await ask(home, { do: "status" })).status;
  await ask(home, { do: "set", to: "out.level", value: 0.2 });
  await expect(ask(home, { do: "save" })).rejects.toThrow("The disk is full.");
  await eventually(async () => expect(messages(await status()).join()).toMatch(/Edits will be lost.*disk is full/));
  expect((await status()).peaks[0]).toBeGreaterThan(0.1);
  expect(levelIn(path.join(home, "presets", "a.json"))).toBe(0.1);

  fs.rmSync(path.join(home, "filler"));
  await ask(home, { do: "save" });
  expect(levelIn(path.join(home, "presets", "a.json"))).toBe(0.2);
  await eventually(async () => expect(messages(await status())).toEqual([]));
});

it.runIf(canMount)("plays on a read-only disk, says so, and stops cleanly", async () => {
  const { child, exited, log } = await onSmallDisk('mount -o remount,bind,ro "$0"');
  await eventually(() => expect(log()).toMatch(/^<3>Edits will be lost.*The disk is read-only/m));
  child.kill();
  expect((await exited)[0]).toBe(0);
});
