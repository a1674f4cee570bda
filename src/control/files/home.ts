import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** The home of the installed service. */
export const SERVICE_HOME = "/var/lib/golem";

/** The folder that holds the settings, the user's presets and the control socket. */
export function resolveHome(given?: string): string {
  const named = given ?? process.env.GOLEM_HOME;
  if (named) return path.resolve(named);
  return fs.existsSync(SERVICE_HOME) ? SERVICE_HOME : path.join(os.homedir(), ".golem");
}
