import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import { previousOf } from "../../src/control/files/versions.js";
import { Client } from "../../src/control/remote/client.js";
import { levelIn, messages, put, tone } from "../support/presets.js";
import { scratchFolder } from "../support/rack.js";
import { eventually, running } from "../support/running.js";

const KILLS = 200;

/** Instruments side by side, as each spends much of its time waiting. */
const LANES = 4;

/** Kills an instrument after each delay, counted from the start of its saving. Returns how many writes that cut short. */
async function killRepeatedly(delaysMs: number[]) {
  const home = scratchFolder();
  // Pots and a screen have no part in saving, and would double the time of each start.
  put(home, "settings.json", { board: put(home, "bare.json", { simulated: true }) });
  // Each save has a level of its own, so the file shows which one it holds. The padding makes a write take a while.
  const levelOf = (save: number) => (100_000 + save) / 1e6;
  const file = put(home, "presets/a.json", tone(levelOf(0), { description: "long ".repeat(4000) }));
  const leftovers = () => fs.readdirSync(home, { recursive: true }).filter((name) => String(name).endsWith(".tmp"));
  let [begun, confirmed, cutShort] = [0, 0, 0];

  const first = await running(["a"], { home });
  await first.stop();
  for (const delayMs of delaysMs) {
    const run = await running([], { home });
    await eventually(async () => expect((await run.status()).peaks[0]).toBeGreaterThan(0.05));
    const status = await run.status();
    expect([status.preset, messages(status)]).toEqual(["a", []]);
    expect((await run.send({ do: "rack" })).rack.modules.out.params.level).toBe(levelIn(file));
    await eventually(() => expect(leftovers()).toEqual([]));

    const client = await Client.connect(home);
    const save = async () => {
      await client.execute({ do: "set", to: "out.level", value: levelOf(++begun) });
      await client.execute({ do: "save" });
      confirmed = begun;
    };
    await save();
    const saving = (async () => {
      for (;;) await save();
    })().catch((error) => error.message);
    await sleep(delayMs);
    await run.stop("SIGKILL");
    expect(await saving).toContain("closed the connection");

    expect([levelOf(confirmed), levelOf(begun)]).toContain(levelIn(file));
    expect(levelIn(previousOf(file))).toBeLessThanOrEqual(levelIn(file));
    if (leftovers().length > 0) cutShort++;
  }
  expect(fs.readdirSync(path.dirname(file)).filter((name) => !name.startsWith("."))).toEqual(["a.json"]);
  return cutShort;
}

it(`${KILLS} kills at random moments of saving lose no preset, and every restart sounds`, async () => {
  const delaysMs = (seed: number) => fc.sample(fc.noBias(fc.nat(60)), { numRuns: KILLS / LANES, seed });
  const lanes = await Promise.all(Array.from({ length: LANES }, (_, lane) => killRepeatedly(delaysMs(lane))));
  const cutShort = lanes.reduce((sum, count) => sum + count);
  console.log(`${cutShort} of ${KILLS} kills came in the middle of a write.`);
  expect(cutShort).toBeGreaterThan(0);
}, 1_800_000);
