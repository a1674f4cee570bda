import os from "node:os";
import path from "node:path";

/** The folder that holds the settings, the user's presets and the control socket. */
export function resolveHome(given?: string): string {
  return path.resolve(given ?? process.env.GOLEM_HOME ?? path.join(os.homedir(), ".golem"));
}
