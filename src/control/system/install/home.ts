// The service's user, and the home that it shares with the people of its group.
import fs from "node:fs";
import { quote } from "../../../rack/names.js";
import { formatJson } from "../../../rack/preset.js";
import { UserError } from "../../../rack/problems.js";
import { SERVICE_HOME } from "../../files/home.js";
import { withFile } from "../../files/io.js";
import { settingsFile } from "../../files/settings.js";
import { findAccount, findGroup, HARDWARE_GROUPS, isMember } from "../accounts.js";
import { SERVICE_USER, SYSUSERS } from "../places.js";
import type { Root } from "../root.js";
import { type Change, command, put, type Target } from "./changes.js";
import type { Choices } from "./choices.js";

/** What is made in such a folder belongs to its group, whoever makes it. */
const SHARED_FOLDER = 0o2775;
const SHARED_FILE = 0o664;
const ACCOUNT_FILES = ["/etc/passwd", "/etc/group", "/etc/shadow", "/etc/gshadow"];

export const hasAccounts = (root: Root): boolean => root.has("/etc/passwd");

/** `user` is to share the home. A folder that holds no system has no accounts, and gets them when it first boots. */
export function accountChanges(target: Target, user: string | undefined): Change[] {
  const { root } = target;
  if (!hasAccounts(root)) return [];
  const where = root.isThisMachine ? [] : [`--root=${root.folder}`];
  const sysusers = (what: string, ...args: string[]): Change =>
    command(target, what, "systemd-sysusers", ...where, ...args);
  const changes: Change[] = [];
  if (![SERVICE_USER, ...HARDWARE_GROUPS].every((group) => isMember(root, SERVICE_USER, group))) {
    const what = `Add the user "${SERVICE_USER}", in the groups ${HARDWARE_GROUPS.join(", ")}`;
    changes.push(sysusers(what, root.locate(SYSUSERS)));
  }
  if (user !== undefined && !isMember(root, user, SERVICE_USER)) {
    changes.push(
      sysusers(`Add ${quote(user)} to the group "${SERVICE_USER}"`, "--inline", `m ${user} ${SERVICE_USER}`),
    );
  }
  // systemd-sysusers would follow a link by this machine's lights, and change this machine's accounts.
  const linked = ["/etc", ...ACCOUNT_FILES].find((file) => root.linkTarget(file) !== undefined);
  if (changes.length > 0 && linked && !root.isThisMachine) {
    throw new UserError(`${linked} is a link, which could lead out of the root. Put the real thing in its place.`);
  }
  return changes;
}

/** Only root can give a file away. Otherwise systemd does it, when the service first starts. */
function serviceIds(root: Root): [uid: number, gid: number] | undefined {
  const [account, group] = [findAccount(root, SERVICE_USER), findGroup(root, SERVICE_USER)];
  return account && group && process.getuid?.() === 0 ? [account.uid, group.gid] : undefined;
}

function share(root: Root, file: string, mode: number): void {
  const ids = serviceIds(root);
  withFile(file, "share", () => {
    if (ids) fs.chownSync(root.locate(file), ...ids);
    fs.chmodSync(root.locate(file), mode);
  });
}

/** What is in the folder is never touched. Nor is a link, say to a USB stick: the service could have made it. */
function sharedFolder(root: Root, folder: string): Change[] {
  const [stats, ids] = [root.stat(folder), serviceIds(root)];
  const isOwned = !ids || (stats?.uid === ids[0] && stats.gid === ids[1]);
  if (stats && isOwned && (stats.mode & 0o7777) === SHARED_FOLDER) return [];
  if (folder !== SERVICE_HOME && root.linkTarget(folder) !== undefined) return [];
  const make = (): void => {
    withFile(folder, "make", () => fs.mkdirSync(root.locate(folder), { recursive: true }));
    share(root, folder, SHARED_FOLDER);
  };
  return [{ what: `Make ${folder} writable by the group "${SERVICE_USER}"`, make }];
}

function sharedFile(root: Root, file: string, content: string, details?: readonly string[]): Change[] {
  return put(root, file, content, details).map((change) => ({
    ...change,
    make() {
      // Root must not write wherever a link of the service's leads.
      if (root.linkTarget(file) !== undefined) fs.rmSync(root.locateEntry(file));
      change.make();
      share(root, file, SHARED_FILE);
    },
  }));
}

export function homeChanges(root: Root, { board, boardText, settings }: Choices): Change[] {
  const settingsText = settings && Buffer.from(`${formatJson(settings)}\n`).toString("latin1");
  return [
    ...["", "/presets", "/boards"].flatMap((folder) => sharedFolder(root, SERVICE_HOME + folder)),
    ...(boardText ? sharedFile(root, `${SERVICE_HOME}/boards/${board.name}.json`, boardText) : []),
    ...(settingsText ? sharedFile(root, settingsFile(SERVICE_HOME), settingsText) : []),
  ];
}
