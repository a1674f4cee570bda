// Gathers what there is to know, and runs every check.
import { findHat } from "../../../../hw/boards/hats.js";
import { matchName, printable, quote, suggest } from "../../../rack/names.js";
import { UserError } from "../../../rack/problems.js";
import { readBoard } from "../../box/board-store.js";
import { SERVICE_HOME } from "../../files/home.js";
import { DEFAULT_SETTINGS, readSettings } from "../../files/settings.js";
import { findAccount } from "../accounts.js";
import { ENABLED, SERVICE, SERVICE_USER, UNIT } from "../places.js";
import { HAT_NAMES, recordedHatName } from "../record.js";
import { checkComputer, checkGovernor, checkPower, checkRealtime } from "./computer.js";
import { checkBoard, checkOverlays, checkSoundCard } from "./hardware.js";
import {
  denial,
  type Finding,
  fault,
  type Machine,
  mayWrite,
  ok,
  type Patient,
  type Running,
  warning,
} from "./patient.js";

export interface Visit {
  readonly home: string;
  readonly board?: string | undefined;
  readonly hat?: string | undefined;
  /** An instrument that is running, or why the one that is there cannot be asked. */
  readonly running?: Running | UserError | undefined;
}

function checkGroups(patient: Patient): Finding[] {
  const { root, home, caller, isService } = patient;
  if (!isService) return [];
  const service = findAccount(root, SERVICE_USER);
  const presets = `${home}/presets`;
  if (!service || !root.has(presets)) {
    const missing = service ? presets : `The user "${SERVICE_USER}"`;
    return [fault("Groups", `${missing} is missing.`, 'Run "sudo golem install".')];
  }
  const denied = [service, caller].find((account) => !mayWrite(account, root.stat(presets)));
  if (denied) return [denial(patient, "Groups", denied, presets, SERVICE_USER)];
  return [ok("Groups", `The service and "${caller.name}" may both write to ${presets}.`)];
}

function checkService({ root, isService, output }: Patient): Finding[] {
  if (!isService) return [];
  const state = output("systemctl", "show", "--property=SubState", "--value", SERVICE)?.trim() ?? "unknown";
  const log = '"journalctl -u golem -b" says why.';
  if (state === "dead") return [warning("Service", "It is stopped.", 'Run "sudo systemctl start golem".')];
  if (state !== "running") return [fault("Service", `It is not running: systemd says ${quote(state)}.`, log)];
  if (root.hasEntry(ENABLED)) return [ok("Service", "It is running, and starts at boot.")];
  return [warning("Service", "It will not start at boot.", 'Run "sudo systemctl enable golem".')];
}

function checkInstrument({ running }: Patient): Finding[] {
  if (!running) return [];
  const topic = "Instrument";
  const { preset, audio, waiting_for, load, xruns, overloaded } = running.status;
  if (waiting_for !== null) {
    const mend = 'If the card is there, another program has it: "sudo fuser -v /dev/snd/*" names it.';
    return [fault(topic, `It is waiting for the sound device ${quote(waiting_for)}.`, mend)];
  }
  const playing = `${quote(preset)} is playing on ${audio}, at a load of ${(100 * load).toFixed(0)} %`;
  if (overloaded)
    return [fault(topic, `${playing}, and is muted for it.`, "Take modules out, or load a lighter rack.")];
  if (xruns === 0) return [ok(topic, `${playing}, with no dropouts.`)];
  const mend = 'Mend what is above. If they go on, lighten the rack, or raise "period_frames" in the settings.';
  return [warning(topic, `${playing}, with ${xruns} ${xruns === 1 ? "dropout" : "dropouts"} so far.`, mend)];
}

const LINUX_CHECKS = [checkOverlays, checkSoundCard, checkGroups, checkRealtime, checkGovernor, checkPower];

export function examine(machine: Machine, visit: Visit): Finding[] {
  const { root } = machine;
  const { home } = visit;
  const findings: Finding[] = [];
  /** A file that cannot be read is a finding, and the visit goes on without it. */
  const read = <T>(topic: string, mend: string, attempt: () => T): T | undefined => {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      findings.push(fault(topic, error.message, mend));
      return undefined;
    }
  };

  const isService = home === SERVICE_HOME && root.has(UNIT);
  const files = root.isThisMachine ? home : root.locate(home);
  const running = visit.running instanceof UserError ? undefined : visit.running;
  const settings = read("Settings", "Mend the file, or delete it.", () => readSettings(files)) ?? DEFAULT_SETTINGS;
  const board =
    (visit.board === undefined ? running?.board : readBoard(visit.board, files)) ??
    read("Board", 'Mend its file, or change "board" in the settings.', () => readBoard(settings.board, files)) ??
    readBoard("sim");

  const named = visit.hat === undefined ? undefined : matchName(visit.hat, HAT_NAMES);
  if (visit.hat !== undefined && !named) {
    throw new UserError(`There is no HAT ${quote(visit.hat)}. ${suggest(visit.hat, HAT_NAMES)}`);
  }
  const reinstall = 'Run "sudo golem install --hat NAME".';
  const hat = findHat(named ?? read("HAT", reinstall, () => recordedHatName(root)) ?? board.hat);
  const model = /^Raspberry Pi[^\0]*/.exec(root.read("/proc/device-tree/model") ?? "")?.[0];
  const player = (isService && findAccount(root, SERVICE_USER)) || machine.caller;
  const patient: Patient = { ...machine, home, settings, board, hat, model, isService, player, running };

  const checks = [checkComputer, checkBoard, ...(machine.platform === "linux" ? LINUX_CHECKS : [])];
  findings.push(...[...checks, checkService, checkInstrument].flatMap((check) => check(patient)));
  if (visit.running instanceof UserError) {
    const mend = `Mend what is above, or restart the instrument in ${printable(home)}.`;
    findings.push(fault("Instrument", visit.running.message, mend));
  }
  return findings;
}
