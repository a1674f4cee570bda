// `golem transfer`: what `golem push` and `golem pull` run on the box.
import readline from "node:readline";
import { resolveHome } from "../control/files/home.js";
import { backUp } from "../control/transfer/backup.js";
import { type Answer, MARK, requestShape } from "../control/transfer/protocol.js";
import { receive } from "../control/transfer/receive.js";
import { messageOf } from "../rack/problems.js";
import { conform } from "../rack/shapes.js";

function answer(message: Answer): Promise<unknown> {
  return new Promise((resolve) => process.stdout.write(`${MARK}${JSON.stringify(message)}\n`, resolve));
}

export async function transfer(): Promise<void> {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    try {
      // A request that was cut off is not JSON, and so changes nothing.
      const request = conform(requestShape, JSON.parse(line), "The request");
      const home = resolveHome(request.home);
      if (request.do === "pull") for (const part of backUp(home)) await answer(part);
      await answer({ done: request.do === "push" ? await receive(home, request) : "" });
    } catch (error) {
      await answer({ error: messageOf(error) });
    }
  }
}
