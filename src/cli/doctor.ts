// `golem doctor`: what stands between this machine and a sound, and how to mend it.
import { spawnSync } from "node:child_process";
import os from "node:os";
import type { Board } from "../../hw/boards/board.js";
import type { Readings } from "../control/box/box.js";
import { resolveHome } from "../control/files/home.js";
import { ask, NotRunningError } from "../control/remote/client.js";
import { examine } from "../control/system/doctor/examine.js";
import type { Finding, Machine, Running } from "../control/system/doctor/patient.js";
import { Root } from "../control/system/root.js";
import { UserError } from "../rack/problems.js";
import type { HomeOption } from "./options.js";
import { printJson, table } from "./output.js";

export interface DoctorOptions extends HomeOption {
  board?: string;
  hat?: string;
  json?: boolean;
  live?: boolean;
}

const ANSWER_MS = 20_000;
const LABELS = { ok: "ok", warning: "WARNING", fault: "FAULT" } as const;

function thisMachine(): Machine {
  const { username: name, uid, gid } = os.userInfo();
  return {
    root: new Root(),
    platform: process.platform,
    arch: process.arch,
    caller: { name, uid, gids: process.getgroups?.() ?? [gid] },
    output(program, ...args) {
      const { status, stdout } = spawnSync(program, args, { encoding: "utf8", timeout: ANSWER_MS });
      return status === 0 ? stdout : undefined;
    },
  };
}

async function askInstrument(home: string): Promise<Running | UserError | undefined> {
  try {
    return {
      status: (await ask(home, { do: "status" })).status as Running["status"],
      board: (await ask(home, { do: "board" })).board as Board,
      missingChips: ((await ask(home, { do: "jacks" })).jacks as Readings).missing,
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return error instanceof NotRunningError ? undefined : error;
  }
}

function describe(findings: readonly Finding[]): string {
  const rows = findings.flatMap(({ verdict, topic, message, mend }) =>
    [...message.split("\n"), ...(mend ? [`-> ${mend}`] : [])].map((line, at) =>
      at === 0 ? [LABELS[verdict], topic, line] : ["", "", line],
    ),
  );
  const counts = (["fault", "warning"] as const).flatMap((kind) => {
    const count = findings.filter(({ verdict }) => verdict === kind).length;
    return count === 0 ? [] : [`${count} ${kind}${count === 1 ? "" : "s"}`];
  });
  const summary = counts.length > 0 ? `${counts.join(" and ")}.` : "All is well.";
  return `${table(rows)}\n\n${summary} "golem doctor --live" shows the pots and jacks.`;
}

export async function doctor(options: DoctorOptions): Promise<void> {
  const home = resolveHome(options.home);
  if (options.live) return (await import("./jack-view.js")).watchJacks(home, options);
  const findings = examine(thisMachine(), { ...options, home, running: await askInstrument(home) });
  if (options.json) printJson(findings);
  else console.log(describe(findings));
  if (findings.some(({ verdict }) => verdict === "fault")) process.exitCode = 1;
}
