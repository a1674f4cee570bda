// `golem install` and `golem uninstall`.
import fs from "node:fs";
import { findAccount } from "../control/system/accounts.js";
import { type Change, carryOut, type Plan, runProgram, type Target } from "../control/system/install/changes.js";
import { type InstallWishes, planInstall, planUninstall } from "../control/system/install/plan.js";
import { PROGRAM } from "../control/system/places.js";
import { Root } from "../control/system/root.js";
import { packageFile } from "../paths.js";
import { printable } from "../rack/names.js";
import { UserError } from "../rack/problems.js";

export interface SystemOptions {
  root?: string;
  dryRun?: boolean;
}

const shellWord = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function targetOf({ root: folder, dryRun }: SystemOptions): Target {
  if (process.platform !== "linux") throw new UserError('The service needs Linux. Here, play with "golem run".');
  // An unset variable in a script must not come to mean this machine, or this folder.
  if (folder === "") throw new UserError("--root is empty. Give it a folder.");
  const root = new Root(folder === undefined ? "/" : fs.existsSync(folder) ? fs.realpathSync(folder) : folder);
  if (!root.stat("/")?.isDirectory()) throw new UserError(`${printable(root.folder)}: There is no such folder.`);
  if (root.isThisMachine && !dryRun && process.getuid?.() !== 0) {
    // sudo has a path of its own, with neither nvm's Node nor a clone on it.
    const again = ["sudo", ...process.argv].map(shellWord).join(" ");
    throw new UserError(`This needs root. Add --dry-run to see what it would do, or run:\n  ${printable(again)}`);
  }
  return { root, booted: root.isThisMachine && root.has("/run/systemd/system"), run: runProgram };
}

function announce({ what, details = [] }: Change): void {
  console.log([printable(what), ...details.map((line) => `    ${line}`)].join("\n"));
}

function execute({ changes, notes }: Plan, { dryRun }: SystemOptions, done: string): void {
  if (dryRun) changes.forEach(announce);
  else carryOut(changes, announce);
  const outcome = dryRun ? "That was a dry run: nothing has been changed." : done;
  console.log([changes.length === 0 ? "There is nothing to change." : `\n${outcome}`, ...notes].join("\n"));
}

export function install(options: SystemOptions & InstallWishes): void {
  const target = targetOf(options);
  const caller = findAccount(target.root, process.env.SUDO_USER ?? process.env.USER ?? "");
  const user = options.user ?? (caller?.uid ? caller.name : undefined);
  const folder = fs.realpathSync(packageFile());
  execute(planInstall(target, { folder, node: process.execPath }, { ...options, user }), options, "Installed.");
  if (folder === PROGRAM) console.log('This is the installed copy. To upgrade, run "install" from the new version.');
}

export function uninstall(options: SystemOptions): void {
  execute(planUninstall(targetOf(options)), options, "Uninstalled.");
}
