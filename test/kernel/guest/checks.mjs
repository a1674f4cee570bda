// What the checks of every boot are written with. They run as root, and reach the product as its user does.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

export const NVM = "/home/pi/.nvm/versions/node/current";
export const HOME = "/var/lib/golem";
export const CONFIG = "/boot/firmware/config.txt";
export const STOCK_CONFIG = "dtparam=audio=on\ndtoverlay=vc4-kms-v3d\n\n[cm4]\notg_mode=1\n";

export const read = (file) => fs.readFileSync(file, "utf8").trim();

export function sh(command) {
  try {
    return execSync(command, { encoding: "utf8", stdio: "pipe" }).trim();
  } catch (error) {
    throw new Error(`${error.message}${error.stdout}`);
  }
}

/** With the groups of a new login, and only the path that ssh gives. */
export const asPi = (command) => sh(`setpriv --reuid=pi --regid=pi --init-groups --reset-env ${command}`);
/** As it is once sudo has had the password. */
export const sudo = (command) => sh(`SUDO_USER=pi ${command}`);
export const unit = (property) => sh(`systemctl show --property=${property} --value golem`);
export const journal = () => sh("journalctl --boot --unit=golem --output=cat");

/** The product's own client, as starting Node for every question would take most of the time. */
const { ask } = await import(`${NVM}/lib/node_modules/golem-rack/dist/src/control/remote/client.js`);
export const send = (command) => ask(HOME, command);
export const status = async () => (await send({ do: "status" })).status;
export const jacks = async () => (await send({ do: "jacks" })).jacks;

export async function eventually(attempt, seconds = 60) {
  for (const deadlineMs = performance.now() + 1000 * seconds; ; await sleep(200)) {
    try {
      return await attempt();
    } catch (error) {
      if (performance.now() > deadlineMs) throw error;
    }
  }
}

/** Resolves once the service plays on the card. */
export const playing = () =>
  eventually(async () => {
    const now = await status();
    assert.deepEqual([now.audio, now.device, unit("SubState")], ["alsa", "hw:CARD=sndrpihifiberry", "running"]);
    return now;
  });

export const comment = (text) => console.log(text.replace(/^/gm, "#   "));

/** `run` may return what it measured. */
export async function check(name, run) {
  try {
    const measured = await run();
    console.log(`ok - ${name}${measured ? ` (${measured})` : ""}`);
  } catch (error) {
    console.log(`not ok - ${name}`);
    comment(error.stack);
    comment(sh("journalctl --boot --unit='golem*' --output=short-monotonic --lines=15"));
  }
}

export function finish({ cut }) {
  console.log(cut ? "finished\ncut the power" : "finished");
}
