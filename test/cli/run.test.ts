import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect, it } from "vitest";
import { Client } from "../../src/control/remote/client.js";
import { socketPath } from "../../src/control/remote/socket.js";
import { golem } from "../support/cli.js";
import { scratchFolder } from "../support/rack.js";
import { eventually, running } from "../support/running.js";

function tone() {
  const file = path.join(scratchFolder(), "tone.json");
  const modules = { osc: { type: "SineOsc" }, out: { type: "Output", params: { level: 0.4 } } };
  fs.writeFileSync(file, JSON.stringify({ modules, cables: [{ from: "osc.out", to: "out.in_l" }] }));
  return file;
}

it("plays, reports, takes commands, and stops cleanly", async () => {
  const { home, status, stop } = await running([tone()]);
  const reported = JSON.parse(golem(["status", "--json", "--home", home]).stdout);
  expect(reported).toMatchObject({
    preset: "tone",
    xruns: expect.any(Number),
    load: expect.any(Number),
    realtime: expect.any(Boolean),
  });
  expect(reported.blocks).toBeGreaterThan(0);
  expect(golem(["status", "--home", home]).stdout).toMatch(/Preset +tone/);

  expect(golem(["send", '{"do": "set", "to": "out.level", "value": 0.1}', "--home", home]).status).toBe(0);
  await eventually(async () => expect((await status()).peaks[0]).toBeCloseTo(0.1, 2));

  expect(golem(["send", '{"do": "set", "to": "out.levl", "value": 0}', "--home", home])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean "level"?'),
  });
  expect(golem(["run", tone(), "--home", home]).stderr).toContain("already running");

  expect(await stop()).toBe(0);
  expect(golem(["status", "--home", home])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("No instrument is running"),
  });
});

it("starts again where the power was cut, even in a home too long for a socket's path", async () => {
  const home = path.join(scratchFolder(), "long".repeat(30));
  await (await running([tone()], { home })).stop("SIGKILL");
  const again = await running([tone()], { home });
  expect((await again.status()).preset).toBe("tone");
  await again.stop();
});

it("keeps a client told of the rack and of live values, and shrugs off one that talks nonsense", async () => {
  const { home, send } = await running([tone()]);
  const rude = net.connect(socketPath(home));
  rude.write('nonsense\n{"follow": {"interval_ms": 0}}\n[]\n');
  expect(String((await once(rude, "data"))[0])).toContain("error");
  rude.destroy();

  const client = await Client.connect(home);
  const latest = {};
  client.on("message", (message) => Object.assign(latest, message));
  client.follow({
    interval_ms: 20,
    ports: [
      { port: "osc.frequency", direction: "input" },
      { port: "gone.out", direction: "output" },
    ],
    scope: { port: "osc.out", direction: "output", seconds: 0.1, columns: 4 },
  });
  await send({ do: "set", to: "osc.frequency", value: "A3" });
  await eventually(() => {
    expect(latest.rack.modules.osc.params).toEqual({ frequency: 220 });
    expect(latest.live.values).toEqual([220, null]);
    expect(latest.live.scope).toEqual(Array(4).fill([expect.closeTo(-1), expect.closeTo(1)]));
  });
  client.close();
});
