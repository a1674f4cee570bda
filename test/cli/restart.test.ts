// What a real `golem run` starts with, after each way of ending.
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { lastRackFile } from "../../src/control/service/last-rack.js";
import { levelIn, messages, put, tone } from "../support/presets.js";
import { scratchFolder } from "../support/rack.js";
import { eventually, running } from "../support/running.js";

const SERVICE = ["--service"];

const levelOf = async ({ send }) => (await send({ do: "rack" })).rack.modules.out.params?.level;
const sounds = ({ status }) => eventually(async () => expect((await status()).peaks[0]).toBeGreaterThan(0.001));

/** Plays the preset "a", with an edit that has been autosaved. */
async function edited(args: string[] = []) {
  const home = scratchFolder();
  const file = put(home, "presets/a.json", tone(0.1));
  const run = await running(["a", ...args], { home });
  await run.send({ do: "set", to: "out.level", value: 0.2 });
  await eventually(() => expect(fs.readFileSync(lastRackFile(home), "utf8")).toContain('"level": 0.2'));
  return { ...run, file };
}

it("takes up the edits after a power cut, and lets a preset that changed meanwhile win", async () => {
  const { home, file, stop } = await edited();
  await stop("SIGKILL");
  const second = await running([], { home });
  expect([await second.status(), await levelOf(second)]).toMatchObject([{ preset: "a", edited: true }, 0.2]);
  expect(levelIn(file)).toBe(0.1);
  await second.stop("SIGKILL");

  put(home, "presets/a.json", tone(0.3));
  const third = await running([], { home });
  expect(await levelOf(third)).toBe(0.3);
  await third.send({ do: "undo" });
  expect(await levelOf(third)).toBe(0.2);
});

it("edits that were to be forgotten do not come back", async () => {
  const { home, send, stop } = await edited();
  await send({ do: "forget_edits" });
  await stop();
  const again = await running([], { home });
  expect([await again.status(), await levelOf(again)]).toMatchObject([{ preset: "a", edited: false }, 0.1]);
});

it("starts the default after three crashes, says why, and keeps the edits as a preset", async () => {
  const { home, stop } = await edited(SERVICE);
  put(home, "presets/default.json", tone(0.4));
  await stop("SIGKILL");
  for (let crash = 2; crash <= 3; crash++) {
    const run = await running(SERVICE, { home });
    expect(await levelOf(run)).toBe(0.2);
    await run.stop("SIGKILL");
  }
  const run = await running(SERVICE, { home });
  await sounds(run);
  expect((await run.status()).modules).toBeGreaterThan(10);
  expect(run.output()).toMatch(/^<3>The instrument crashed 3 times .*"recovered-1"/m);
  expect(levelIn(path.join(home, "presets", "recovered-1.json"))).toBe(0.2);
});

it.each([
  [[], 0],
  [SERVICE, 86],
])("shuts down with the last edit saved (%j)", async (args, status) => {
  const home = scratchFolder();
  const { child, send } = await running([put(home, "a.json", tone(0.1)), ...args], { home });
  const exited = once(child, "exit");
  await send({ do: "set", to: "out.level", value: 0.25 });
  await send({ do: "shutdown" });
  expect((await exited)[0]).toBe(status);
  expect(fs.readFileSync(lastRackFile(home), "utf8")).toContain('"level": 0.25');
});

it("the service sounds when every file that it reads is bad, and names each", async () => {
  const home = scratchFolder();
  put(home, "settings.json", { board: "mine", sample_rate: 1, limits: { modules: 1 } });
  put(home, "boards/mine.json", "");
  put(home, "calibration.json", "{");
  put(home, "presets/default.json", '{"modules": {');
  put(home, "state/last-rack.json", '{"format": 1, "edi');
  put(home, "state/crashes.json", "");
  const run = await running(SERVICE, { home });
  await sounds(run);
  const said = run.output();
  for (const name of ["settings", "mine", "calibration", "default", "last-rack"])
    expect(said).toContain(`${name}.json:1`);
  expect(said).toMatch(/^(<[346]>.*\n)+$/);
});

it("hands back a last rack that can no longer be played", async () => {
  const home = scratchFolder();
  const rack = { modules: { ...tone(0.2).modules, gone: { type: "Theremin" } } };
  put(home, "state/last-rack.json", { format: 1, edited: true, page: 1, rack });
  const status = await (await running([], { home })).status();
  expect(status.preset).toBe("default");
  expect(messages(status)[0]).toMatch(/"recovered-1".*Theremin/s);
  expect(levelIn(path.join(home, "presets", "recovered-1.json"))).toBe(0.2);
});
