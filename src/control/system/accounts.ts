// A system's users and groups, from its own files, as it need not be the one that is running.
import type { Root } from "./root.js";

export const HARDWARE_GROUPS = ["audio", "gpio", "i2c", "spi"] as const;

export interface Account {
  readonly name: string;
  readonly uid: number;
  readonly gids: readonly number[];
}

export interface Group {
  readonly name: string;
  readonly gid: number;
  readonly members: readonly string[];
}

const records = (root: Root, file: string): string[][] =>
  (root.read(file) ?? "").split("\n").flatMap((line) => (line.includes(":") ? [line.split(":")] : []));

export function listGroups(root: Root): Group[] {
  return records(root, "/etc/group").map(([name = "", , gid, members = ""]) => ({
    name,
    gid: Number(gid),
    members: members.split(","),
  }));
}

export function findGroup(root: Root, name: string): Group | undefined {
  return listGroups(root).find((group) => group.name === name);
}

/** Its groups are those that it would have on logging in now. */
export function findAccount(root: Root, name: string): Account | undefined {
  const [, , uid, gid] = records(root, "/etc/passwd").find(([each]) => each === name) ?? [];
  if (uid === undefined) return undefined;
  const joined = listGroups(root).filter(({ members }) => members.includes(name));
  return { name, uid: Number(uid), gids: [Number(gid), ...joined.map((group) => group.gid)] };
}

export function isMember(root: Root, user: string, group: string): boolean {
  return findAccount(root, user)?.gids.includes(findGroup(root, group)?.gid ?? Number.NaN) ?? false;
}
