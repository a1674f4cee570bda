import { once } from "node:events";
import net from "node:net";
import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { ask } from "../../src/control/remote/client.js";
import { serve } from "../../src/control/remote/server.js";
import { onLines, socketPath } from "../../src/control/remote/socket.js";
import { scratchFolder, start } from "../support/rack.js";
import { PRESET } from "./examples.js";
import { runsOf, SLIP } from "./fuzz.js";
import { spoiledBytes, spoiledValue } from "./spoil.js";

const scope = { port: "osc.out", direction: "output", seconds: 0.1, columns: 80 };
const MESSAGES = [
  { id: 1, command: { do: "set", to: "osc.timbre", value: 0.3 }, directory: "elsewhere" },
  { follow: { interval_ms: 50, ports: [{ port: "osc.pitch", direction: "input" }], scope } },
];
const LAST = { id: -7.5, command: { do: "status" } };

it("answers whatever comes through the control socket, and goes on listening", async () => {
  const home = scratchFolder();
  const renderer = await start(PRESET, { folder: home });
  onTestFinished(await serve(renderer.instrument));
  const line = fc.oneof(
    spoiledValue(MESSAGES).map((message) => Buffer.from(JSON.stringify(message))),
    spoiledBytes(MESSAGES.map((message) => Buffer.from(JSON.stringify(message)))),
  );

  let errors = 0;
  const converse = async (lines: Buffer[]) => {
    const socket = net.connect(socketPath(home));
    const answers = [];
    onLines(socket, (answer) => answers.push(JSON.parse(answer)) && answers.at(-1).id === LAST.id && socket.end());
    for (const bytes of [...lines, Buffer.from(JSON.stringify(LAST))])
      socket.write(Buffer.concat([bytes, Buffer.from("\n")]));
    await once(socket, "close");
    renderer.next(256);
    expect(answers.find(({ id }) => id === LAST.id).reply.status.preset).toBe(PRESET.name);
    for (const { error } of answers.filter((answer) => "error" in answer)) {
      expect(error).not.toMatch(SLIP);
      errors++;
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(line, { maxLength: 6 }), converse), runsOf(80));
  expect(errors).toBeGreaterThan(0);
  expect((await ask(home, { do: "status" })).status.faults).toBe(0);
});
