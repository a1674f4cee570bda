import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { readSettings } from "../../../src/control/files/settings.js";
import { golem } from "../../support/cli.js";
import { scratchFolder } from "../../support/rack.js";
import { eventually, running } from "../../support/running.js";
import { RACK } from "./player.js";

/** Two presets that come first in the list. */
function homeWithPresets() {
  const home = scratchFolder();
  fs.mkdirSync(path.join(home, "presets"));
  for (const name of ["01", "02"]) {
    fs.writeFileSync(path.join(home, "presets", `${name}.json`), JSON.stringify({ ...RACK, name }));
  }
  return home;
}

const PRESS = { do: "press" };
const LOAD_THE_NEXT = [PRESS, PRESS, { do: "turn", steps: 1 }, PRESS];

test("a score's turns and presses work the menu", () => {
  const home = homeWithPresets();
  const score = [...LOAD_THE_NEXT, { do: "save", preset: "after.json" }].map((cue, n) => ({ ...cue, at: 0.1 * n }));
  fs.writeFileSync(path.join(home, "score.json"), JSON.stringify(score));
  const run = golem(["render", "01", "-o", "out.wav", "--seconds", 0.5, "--score", "score.json", "--home", home], home);
  expect([run.status, run.stderr]).toEqual([0, ""]);
  expect(JSON.parse(fs.readFileSync(path.join(home, "after.json"), "utf8")).name).toBe("02");
});

test("the menu of a running instrument loads a preset, and stores a setting", async () => {
  const { home, send, status } = await running(["01"], { home: homeWithPresets() });
  for (const command of LOAD_THE_NEXT) await send(command);
  await eventually(async () => expect((await status()).preset).toBe("02"));

  // "Settings" is the fifth row from the end, and "Pot pickup" its first.
  const turn = (steps: number) => ({ do: "turn", steps });
  const back = { do: "press", button: "back" };
  for (const command of [back, turn(30), turn(-4), PRESS, PRESS, turn(1), PRESS]) await send(command);
  await eventually(() => expect(readSettings(home).pickup).toBe("catch"));
});
