// The third boot: the hardware comes after the service. Then it is uninstalled, and installed again from a clone.
import assert from "node:assert/strict";
import fs from "node:fs";
import { blip, hearNote, isHigh } from "./bench.mjs";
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
  sh,
  status,
  sudo,
  unit,
} from "./checks.mjs";

await check("it comes up without its card and its board, and golem doctor names what is missing", async () => {
  await eventually(async () =>
    assert.deepEqual([(await status()).waiting_for, unit("SubState")], ["sndrpihifiberry", "running"]),
  );
  const faults = JSON.parse(asPi("golem doctor --json || true")).filter(({ verdict }) => verdict === "fault");
  const topics = new Set(faults.map(({ topic }) => topic));
  assert.deepEqual([...topics], ["GPIO", "SPI", "I2C", "Sound card", "Instrument"]);
});

await check("it picks up a late card and a late board", async () => {
  sh("sh /home/test/hardware.sh card board");
  await playing();
  await eventually(() => assert.ok(isHigh(4)), 20);
  await eventually(() => hearNote(() => blip(4)), 10);
});

await check("golem uninstall takes everything off but the home", () => {
  comment(sudo("golem uninstall"));
  assert.equal(fs.readFileSync(CONFIG, "utf8"), STOCK_CONFIG);
  assert.equal(sh("find /boot /etc /opt /usr/local -name '*golem*'"), "");
  assert.deepEqual([unit("LoadState"), unit("MainPID")], ["not-found", "0"]);
  assert.equal(read(`${HOME}/presets/probe.json`), read("/home/test/probe.json"));
});

await check("installed again from a clone, it plays the same rack, and needs nothing of that home", async () => {
  sudo(`${NVM}/bin/node /home/pi/golem-rack/dist/src/cli/main.js install --hat hifiberry-dacplus`);
  assert.ok(!fs.existsSync("/opt/golem/node_modules/typescript"));
  fs.renameSync("/home/pi", "/home/gone");
  sh("systemctl start golem");
  assert.equal((await playing()).preset, "Probe");
  await hearNote(() => blip(4));
  return `${sh("du --summarize --block-size=1M /opt/golem").split("\t")[0]} MB in /opt/golem, with Node`;
});

finish({ cut: true });
