// The first boot: installs from a global npm install under nvm, and tries the service and its drivers.
import assert from "node:assert/strict";
import fs from "node:fs";
import { decibels, listen } from "./bench.mjs";
import {
  asPi,
  CONFIG,
  check,
  comment,
  eventually,
  finish,
  HOME,
  NVM,
  playing,
  read,
  STOCK_CONFIG,
  send,
  sh,
  status,
  sudo,
  unit,
} from "./checks.mjs";
import { checkGpio, checkI2c, checkSpi } from "./drivers.mjs";
import { realtimeThreads } from "./threads.mjs";

const INSTALL = `${NVM}/bin/node ${NVM}/bin/golem install --board reference --hat hifiberry-dacplus`;

fs.mkdirSync("/boot/firmware", { recursive: true });
fs.writeFileSync(CONFIG, STOCK_CONFIG);

await check("without root, golem install says how to run it", () => {
  assert.throws(() => asPi(INSTALL), { message: new RegExp(`needs root.*\n +sudo ${INSTALL}\n`) });
});

await check("golem install works from npm and nvm, in a home that the service cannot read", () => {
  comment(sudo(INSTALL));
  assert.equal(sh("stat --format=%a /home/pi"), "700");
  assert.equal(sh("id --groups --name golem").split(" ").sort().join(" "), "audio golem gpio i2c spi");
  assert.match(read(CONFIG), /^dtoverlay=hifiberry-dacplus-std$/m);
  assert.match(fs.readdirSync("/opt/golem/dist").join(), /\.code\b/);
  assert.equal(unit("UnitFileState"), "enabled");
});

await check("a second time changes nothing", () => assert.equal(sudo(INSTALL), "There is nothing to change."));

await check("systemd-analyze finds no fault in the units", () => {
  assert.equal(sh("systemd-analyze verify --man=no golem.service golem-mixer@card.service 2>&1"), "");
  return `exposure ${/level for golem.service: ([\d.]+ \w+)/.exec(sh("systemd-analyze security --threshold=30 golem"))[1]}`;
});

await check("the unit comes up unprivileged, with a SCHED_FIFO audio thread", async () => {
  // The loopback card is paced by the kernel's tick of 4 ms.
  const changes = (settings) => ({ ...settings, audio: { ...settings.audio, period_frames: 1024, periods: 4 } });
  fs.writeFileSync(`${HOME}/settings.json`, JSON.stringify(changes(JSON.parse(read(`${HOME}/settings.json`)))));
  sh("systemctl start golem");
  assert.equal((await playing()).realtime, true);
  const process = read(`/proc/${unit("MainPID")}/status`);
  for (const line of [`Uid:\t${sh("id -u golem")}\t`, "CapEff:\t0{16}", "NoNewPrivs:\t1", "Seccomp:\t2"]) {
    assert.match(process, new RegExp(`^${line}`, "m"));
  }
  const priorities = realtimeThreads().map(({ priority }) => priority);
  assert.deepEqual(priorities, [70, 45, 40]);
  return `audio, scan and I2C at priorities ${priorities.join(", ")}`;
});

await check("the governor is set", () => {
  assert.equal(read("/sys/devices/system/cpu/cpufreq/policy0/scaling_governor"), "performance");
});

await check("the default rack's sound arrives through snd-aloop", async () => {
  const { peak } = await listen(3);
  assert.ok(peak > 0.02 && peak <= 1, `The peak is ${peak}.`);
  return `peak ${decibels(peak)}, ${(await status()).xruns} dropouts`;
});

await check("the user who installed it can copy in a preset and play it", async () => {
  asPi(`cp /home/test/probe.json ${HOME}/presets`);
  asPi(`golem send '{"do": "load", "preset": "probe"}'`);
  assert.equal(JSON.parse(asPi("golem status --json")).preset, "Probe");
});

await checkGpio();
await checkSpi();
await checkI2c();

await check("golem doctor finds no fault, and shows the jacks through the service", () => {
  comment(asPi("golem doctor"));
  assert.match(asPi("golem doctor --live"), /^CV in 2 .* \+3\.00 V /m);
});

await check("an edit is kept without being saved", async () => {
  // The next boot's mixer gets a control that the loopback card has.
  sh(`echo "cset iface=PCM,name='PCM Rate Shift 100000',subdevice=1 100123" >>/etc/golem/mixers/sndrpihifiberry`);
  sh("sync");
  await send({ do: "set", to: "out.level", value: 0.25 });
  await eventually(() =>
    assert.equal(JSON.parse(read(`${HOME}/state/last-rack.json`)).rack.modules.out.params.level, 0.25),
  );
  // Time for the folder's sync that follows, and far less than the kernel waits before it writes by itself.
  await listen(1);
});

finish({ cut: true });
