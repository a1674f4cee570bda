// What it takes to install, upgrade or uninstall.
import fs from "node:fs";
import path from "node:path";
import { packageFile } from "../../../paths.js";
import { quote } from "../../../rack/names.js";
import { UserError } from "../../../rack/problems.js";
import { SERVICE_HOME } from "../../files/home.js";
import { findAccount, isMember } from "../accounts.js";
import * as places from "../places.js";
import { formatRecord } from "../record.js";
import { planBoot, unplanBoot } from "./boot.js";
import { type Change, command, link, type Plan, put, remove, type Target } from "./changes.js";
import { type Choices, choose, type Wishes } from "./choices.js";
import { accountChanges, hasAccounts, homeChanges } from "./home.js";
import { mixerScript } from "./mixers.js";
import { hasLauncher, isSystemNode, LEFTOVERS, launcherChanges, programChanges, type Source } from "./program.js";

export interface InstallWishes extends Wishes {
  /** Who is to share the presets. */
  readonly user?: string | undefined;
}

const { SERVICE } = places;

function systemFileChanges({ root }: Target, { hat }: Choices): Change[] {
  const [mixer, script] = [`${places.MIXERS}/${hat?.card}`, hat && mixerScript(hat)];
  return [
    ...Object.entries(places.SYSTEM_FILES).flatMap(([name, file]) =>
      put(root, file, fs.readFileSync(packageFile("systemd", name), "latin1")),
    ),
    ...(script && !root.has(mixer) ? put(root, mixer, script) : []),
  ];
}

/** Makes the running system do what it would have done had it booted with these files. */
function activation(target: Target, needsReboot: boolean): Change[] {
  const { run } = target;
  const devices = ["gpio", "spidev", "i2c-dev", "sound"].map((subsystem) => `--subsystem-match=${subsystem}`);
  const setUp = (): void => {
    run("systemctl", "daemon-reload");
    run("udevadm", "control", "--reload");
    // It may be built in, or not there at all, which matters only to a board that the doctor will then speak of.
    run("sh", "-c", "modprobe --quiet i2c-dev || true");
    run("udevadm", "trigger", "--action=add", "--settle", ...devices);
  };
  const mixers = (): void => {
    for (const mixer of target.root.list(places.MIXERS).map((file) => path.basename(file))) {
      if (target.root.has(`/proc/asound/${mixer}`)) run("systemctl", "start", `golem-mixer@${mixer}.service`);
    }
  };
  return [
    { what: "Reload systemd and udev", make: setUp },
    ...(needsReboot
      ? [command(target, "Restart the service, if it is running", "systemctl", "try-restart", SERVICE)]
      : [
          { what: "Set the mixer", make: mixers },
          command(target, "Start the service", "systemctl", "restart", SERVICE),
        ]),
  ];
}

function notesOnSystem({ root }: Target, source: Source, { hat }: Choices): string[] {
  const notes: string[] = [];
  if (!hasAccounts(root)) {
    notes.push(`There is no /etc/passwd, so no users were added. On that system, run "sudo systemd-sysusers".`);
    return notes;
  }
  if (hat && mixerScript(hat) && !root.has("/usr/bin/amixer")) {
    notes.push('The mixer cannot be set without amixer. Run "sudo apt install alsa-utils".');
  }
  if (isSystemNode(source.node) && !root.has(source.node)) {
    notes.push(`That system has no ${source.node}. Install Node ${process.versions.node.split(".")[0]} on it.`);
  }
  if (!root.isThisMachine && process.arch !== "arm64") {
    notes.push(`The program's addons are for ${process.arch}. For a Raspberry Pi, install again on the Pi itself.`);
  }
  return notes;
}

/** Whatever can be refused is refused here, before anything has been changed. */
export function planInstall(target: Target, source: Source, wishes: InstallWishes): Plan {
  const { root } = target;
  const { user } = wishes;
  if (user !== undefined && !findAccount(root, user)) throw new UserError(`That system has no user ${quote(user)}.`);
  const choices = choose(root, wishes);
  const boot = planBoot(root, choices);
  const changes = [
    ...programChanges(target, source),
    ...launcherChanges(root),
    ...systemFileChanges(target, choices),
    ...accountChanges(target, user),
    ...homeChanges(root, choices),
    ...put(root, places.RECORD, formatRecord(choices.hat)),
    ...boot.changes,
    ...link(root, places.ENABLED, places.UNIT, "Start the service at every boot"),
  ];
  const needsReboot = boot.changes.length > 0;
  if (changes.length > 0 && target.booted) changes.push(...activation(target, needsReboot));

  const notes = [...boot.notes, ...notesOnSystem(target, source, choices)];
  if (needsReboot && target.booted) notes.push('Reboot, and it plays. If it does not, "golem doctor" says why.');
  else if (user !== undefined && !isMember(root, user, places.SERVICE_USER)) {
    notes.push(`${quote(user)} can write to ${SERVICE_HOME}/presets from the next login.`);
  }
  return { changes, notes };
}

/** The home stays, and so do the user and group that own it. */
export function planUninstall(target: Target): Plan {
  const { root, booted } = target;
  const files = [places.ENABLED, ...Object.values(places.SYSTEM_FILES), places.CONFIGURATION];
  const program = [...(hasLauncher(root) ? [places.LAUNCHER] : []), places.PROGRAM, ...LEFTOVERS];
  const boot = unplanBoot(root);
  const changes = [...boot, ...[...files, ...program].flatMap((file) => remove(root, file))];
  if (changes.length === 0) return { changes, notes: [] };
  if (booted && root.has(places.UNIT)) {
    changes.unshift(command(target, "Stop the service", "systemctl", "stop", SERVICE));
    changes.push(command(target, "Reload systemd", "systemctl", "daemon-reload"));
  }
  const notes = root.has(SERVICE_HOME) ? [`Presets, settings and calibration are kept in ${SERVICE_HOME}.`] : [];
  if (booted) notes.push("The governor and config.txt are as they were from the next boot.");
  return { changes, notes };
}
