import { type Command, command } from "../commands/command.js";

/** The service may not switch the machine off. Its unit does that for it, when it exits with this status. */
export const POWER_OFF_STATUS = 86;

/** Long enough for the answer to be sent, and for a screen to show it. */
const ANSWER_MS = 100;

export function shutdownCommand(isService: boolean, end: (status: number) => void): Command {
  return command("shutdown", {}, () => {
    setTimeout(end, ANSWER_MS, isService ? POWER_OFF_STATUS : 0);
    return { message: isService ? "Switching off." : "Stopping." };
  });
}
