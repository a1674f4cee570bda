// The second boot, after the plug was pulled: it plays by itself, recovers, works with onoff, and shuts down.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { blip, decibels, drive, hearNote, press } from "./bench.mjs";
import {
  CONFIG,
  check,
  comment,
  eventually,
  finish,
  HOME,
  journal,
  playing,
  read,
  send,
  sh,
  status,
  sudo,
  unit,
} from "./checks.mjs";
import { checkGates, INPUT_PINS } from "./drivers.mjs";
import { realtimeThreads } from "./threads.mjs";

const CARD_DRIVER = "/sys/bus/platform/drivers/snd_aloop";

async function restartsAfter(stall) {
  const [before, startMs] = [unit("MainPID"), performance.now()];
  stall(before);
  await eventually(() => assert.ok(!fs.existsSync(`/proc/${before}`)));
  await playing();
  const seconds = (performance.now() - startMs) / 1000;
  await hearNote(() => blip(4));
  return `playing again after ${seconds.toFixed(0)} s`;
}

await check("it boots into the last rack, edit included, with no network", async () => {
  const { preset, edited } = await playing();
  assert.deepEqual({ preset, edited }, { preset: "Probe", edited: true });
  const { peak } = await hearNote(() => blip(4));
  assert.ok(Math.abs(peak - 0.25) < 0.02, `The peak is ${peak}.`);
  assert.deepEqual([unit("NRestarts"), ...fs.readdirSync("/sys/class/net")], ["0", "lo"]);
  return `peak ${decibels(peak)}`;
});

await check("the mixer is set when the card appears", () =>
  eventually(() => {
    const control = "iface=PCM,name='PCM Rate Shift 100000',subdevice=1";
    assert.match(sh(`amixer --device hw:CARD=sndrpihifiberry cget "${control}"`), /: values=100123$/);
  }, 10),
);

await check("the watchdog leaves a playing engine alone", async () => {
  const startedSeconds = Number(unit("ActiveEnterTimestampMonotonic")) / 1e6;
  await sleep(Math.max(0, 1000 * (startedSeconds + 11 - os.uptime())));
  assert.deepEqual([unit("WatchdogUSec"), unit("NRestarts")], ["10s", "0"]);
});

await check("a card that is pulled out is picked up again", async () => {
  const before = unit("MainPID");
  fs.writeFileSync(`${CARD_DRIVER}/unbind`, "snd_aloop.0");
  await eventually(async () => assert.notEqual((await status()).waiting_for, null));
  fs.writeFileSync(`${CARD_DRIVER}/bind`, "snd_aloop.0");
  await playing();
  await hearNote(() => blip(4));
  assert.equal(unit("MainPID"), before);
});

await check("an engine whose audio thread has stalled is restarted", () =>
  restartsAfter(() => spawn(process.execPath, ["/home/test/stall.mjs", realtimeThreads()[0].id], { stdio: "inherit" })),
);

await check("a process that has stalled as a whole is restarted by the watchdog", async () => {
  const measured = await restartsAfter((pid) => process.kill(Number(pid), "SIGSTOP"));
  assert.match(journal(), /Watchdog timeout/);
  return measured;
});

await check("installing again with a board file for onoff sets its pull-ups in config.txt", async () => {
  fs.writeFileSync("/home/pi/onoff.json", JSON.stringify({ extends: "reference", backends: { gpio: "onoff" } }));
  sudo("golem install --board /home/pi/onoff.json");
  assert.match(read(CONFIG), /^gpio=4,5,6,17,27,25,23,24=ip,pu$/m);
  // In the firmware's stead.
  for (const pin of INPUT_PINS) drive(pin, true);
  assert.equal((await playing()).board, "onoff");
  assert.equal(fs.readdirSync("/sys/class/gpio").filter((name) => /^gpio\d/.test(name)).length, 10);
});
await checkGates("onoff", press);

await check("going back to the reference board leaves no pin exported", async () => {
  sudo("golem install --board reference");
  assert.equal((await playing()).board, "reference");
  assert.deepEqual(
    fs.readdirSync("/sys/class/gpio").filter((name) => /^gpio\d/.test(name)),
    [],
  );
  assert.ok(fs.existsSync(`${HOME}/presets/probe.json`));
});

comment(journal());
finish({ cut: false });
await send({ do: "shutdown" });
// If the machine is still on by then, this ends it in a way that the host can tell from a power-off.
await sleep(60_000);
process.exit(1);
