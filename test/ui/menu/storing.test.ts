import fs from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Calibration } from "../../../src/control/box/calibration.js";
import { writesDone } from "../../../src/control/files/background.js";
import { attachLiveMenu, type Player, player, RACK } from "./player.js";

afterEach(() => vi.restoreAllMocks());

async function livePlayer() {
  const playing = await player(RACK, undefined, attachLiveMenu);
  const { box, folder } = playing;
  // That of a render stores nothing.
  Object.assign(box, { calibration: new Calibration(box.board, box.exchange, folder) });
  return playing;
}

async function settle() {
  await writesDone();
  await new Promise(setImmediate);
}

function calibrate({ go, press }: Player) {
  go("Settings", "Calibrate", "CV output 1");
  press();
  press();
}

async function forget(playing: Player) {
  calibrate(playing);
  await settle();
  playing.point("CV output 1");
  playing.hold();
  playing.agree();
}

function restore({ instrument, go, point, hold, choose, agree }: Player) {
  instrument.execute({ do: "save", name: "a" });
  instrument.execute({ do: "set", to: "amp.gain", value: 0.25 });
  instrument.execute({ do: "save" });
  go("Load");
  point("a");
  hold();
  choose("Restore previous version");
  agree();
}

describe.each([
  ["Calibrated CV output 1", calibrate],
  ["CV output 1 is uncalibrated", forget],
  ["Restored a", restore],
])("%s", (words, act) => {
  async function begin() {
    const playing = await livePlayer();
    const say = vi.spyOn(playing.menu, "say");
    await act(playing);
    return { ...playing, said: () => say.mock.calls.some(([text]) => text.startsWith(words)) };
  }

  test("is said only once the write has ended", async () => {
    const { said } = await begin();
    expect(said()).toBe(false);
    await settle();
    expect(said()).toBe(true);
  });

  test("is not said if the disk is full", async () => {
    const { said, menu } = await begin();
    vi.spyOn(fs.promises, "rename").mockRejectedValue(Object.assign(new Error(), { code: "ENOSPC" }));
    await settle();
    expect([said(), menu.messages.texts]).toEqual([false, [expect.stringContaining("The disk is full.")]]);
  });
});

test("a high point that is refused can be tried again", async () => {
  const { go, press, sees } = await livePlayer();
  go("Settings", "Calibrate", "CV input 1");
  press();
  press();
  expect(sees("Problem")).toBe(true);
  press();
  expect(sees("Step 2/2")).toBe(true);
});

test("a preset is deleted only after asking, and can be brought back", async () => {
  const { instrument, go, point, hold, choose, press, agree, isOn } = await livePlayer();
  const { file } = instrument.execute({ do: "save", name: "a" });
  const exists = () => settle().then(() => fs.existsSync(file));
  go("Load");
  point("a");
  hold();
  choose("Delete");
  press();
  expect([await exists(), isOn("Delete")]).toEqual([true, true]);
  press();
  agree();
  expect(await exists()).toBe(false);
  choose("Deleted presets", "a");
  expect(await exists()).toBe(true);
});
