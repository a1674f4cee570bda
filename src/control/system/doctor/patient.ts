// What the doctor's checks look at, and what they say.
import type { Stats } from "node:fs";
import type { Board } from "../../../../hw/boards/board.js";
import type { Hat } from "../../../../hw/boards/hats.js";
import type { AudioStatus } from "../../../engine/live.js";
import type { Settings } from "../../files/settings.js";
import type { Status } from "../../instrument.js";
import { type Account, listGroups } from "../accounts.js";
import type { Root } from "../root.js";

export interface Finding {
  readonly topic: string;
  /** A fault keeps the instrument from working, and a warning from working well. */
  readonly verdict: "ok" | "warning" | "fault";
  readonly message: string;
  readonly mend?: string;
}

export const ok = (topic: string, message: string): Finding => ({ topic, verdict: "ok", message });

const ailment =
  (verdict: Finding["verdict"]) =>
  (topic: string, message: string, mend: string): Finding => ({ topic, verdict, message, mend });
export const warning = ailment("warning");
export const fault = ailment("fault");

export interface Machine {
  readonly root: Root;
  readonly platform: string;
  readonly arch: string;
  /** With the groups of this login, which may be fewer than those of the next. */
  readonly caller: Account;
  /** What a program prints; nothing if it fails or is not there. */
  output(program: string, ...args: string[]): string | undefined;
}

export interface Running {
  readonly status: Status & AudioStatus;
  readonly board: Board;
  readonly missingChips: readonly string[];
}

export interface Patient extends Machine {
  readonly home: string;
  readonly settings: Settings;
  readonly board: Board;
  readonly hat: Hat | undefined;
  /** A Raspberry Pi's name for itself. */
  readonly model: string | undefined;
  /** Whether the home is that of an installed service. */
  readonly isService: boolean;
  /** Who opens the devices: the service's user, or else the caller. */
  readonly player: Account;
  readonly running: Running | undefined;
}

/** On a desktop, what a box could not do without is only nice to have. */
export const isBox = ({ board, model, isService }: Patient): boolean =>
  !board.simulated || model !== undefined || isService;

export function installCommand({ board, hat, isService }: Patient): string {
  return isService ? "sudo golem install" : `sudo golem install --board ${board.name} --hat ${hat?.name ?? "NAME"}`;
}

export function mayWrite({ uid, gids }: Account, stats: Stats | undefined): boolean {
  if (!stats) return false;
  const shift = stats.uid === uid ? 6 : gids.includes(stats.gid) ? 3 : 0;
  return uid === 0 || ((stats.mode >> shift) & 0o2) !== 0;
}

/** Why `account` may not write to a file that is meant for `group`, and the cure. */
export function denial(patient: Patient, topic: string, account: Account, file: string, group: string): Finding {
  const stats = patient.root.stat(file);
  const owner = listGroups(patient.root).find(({ gid }) => gid === stats?.gid);
  const denied = `"${account.name}" may not write to ${file}`;
  if (owner?.name !== group || ((stats?.mode ?? 0) & 0o020) === 0) {
    return fault(topic, `${denied}, which is not open to the group "${group}".`, `Run "${installCommand(patient)}".`);
  }
  if (owner.members.includes(account.name)) {
    return fault(topic, `${denied}: this login is from before joining "${group}".`, "Log out, and in again.");
  }
  const then = account === patient.caller ? "log in again" : "restart the service";
  const mend = `Run "sudo usermod -aG ${group} ${account.name}", and ${then}.`;
  return fault(topic, `${denied}, not being in the group "${group}".`, mend);
}
