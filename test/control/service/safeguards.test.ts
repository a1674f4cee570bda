import fs from "node:fs";
import { afterEach, expect, it, vi } from "vitest";
import { insistOn } from "../../../src/control/service/board.js";
import { CrashCount } from "../../../src/control/service/crashes.js";
import { keepSpareSettings, salvageSettings } from "../../../src/control/service/salvage.js";
import { feedWatchdog } from "../../../src/control/service/systemd.js";
import { loadMachineCode, MACHINE_CODE } from "../../../src/engine/machine-code.js";
import { packageFile } from "../../../src/paths.js";
import { messages, put, tone } from "../../support/presets.js";
import { scratchFolder, start } from "../../support/rack.js";

afterEach(() => vi.useRealTimers());

it("counts runs that die within one boot, and never a pulled plug", () => {
  const folder = scratchFolder();
  const die = (boot: string) => {
    const crashes = new CrashCount(folder, boot);
    crashes.suspect();
    return crashes.count;
  };
  expect(["a", "b", "c", "d", "d", "d", "e"].map(die)).toEqual([0, 0, 0, 0, 1, 2, 0]);
  new CrashCount(folder, "e").acquit();
  expect(die("e")).toBe(0);
});

it("feeds the watchdog only while blocks advance, and reports a stall once", () => {
  vi.useFakeTimers();
  let blocks = 0;
  let advancing = true;
  const [tell, onStall] = [vi.fn(), vi.fn()];
  feedWatchdog({ blocks: () => (advancing ? ++blocks : blocks), tell, onStall }, "2000000");
  vi.advanceTimersByTime(10_000);
  expect([tell.mock.calls.length, onStall.mock.calls.length]).toEqual([20, 0]);
  advancing = false;
  vi.advanceTimersByTime(60_000);
  expect([tell.mock.calls.length, onStall.mock.calls.length]).toEqual([20, 1]);
});

it("tries a refused board again until it starts", async () => {
  const { instrument } = await start(tone(0.1));
  vi.useFakeTimers();
  const box = { board: { name: "late" }, start: vi.fn().mockRejectedValue(new Error("No SPI.")), stop: vi.fn() };
  const stop = await insistOn(box, instrument);
  await vi.advanceTimersByTimeAsync(5000);
  expect(messages(instrument.status())).toEqual([expect.stringContaining("No SPI.")]);
  box.start.mockResolvedValue(undefined);
  await vi.advanceTimersByTimeAsync(60_000);
  expect([box.start.mock.calls.length, messages(instrument.status())]).toEqual([4, []]);
  await stop();
});

it("drops only the settings that are wrong", () => {
  const home = scratchFolder();
  put(home, "settings.json", {
    board: "reference",
    colour: 1,
    pikup: 2,
    audio: { device: "DAC", periods: 0 },
    limits: [],
  });
  const { settings, problem } = salvageSettings(home);
  expect(settings).toMatchObject({ board: "reference", audio: { device: "DAC" }, limits: { modules: 1024 } });
  expect(problem).toMatch(/settings\.json:1: "colour"/);
});

it.each(["", '{"board": "refer', "\0\0\0\0", "[]", "null", "7"])("goes back to good settings from %j", async (text) => {
  const home = scratchFolder();
  put(home, "settings.json", text);
  expect(salvageSettings(home)).toMatchObject({ settings: { board: "sim" }, problem: expect.any(String) });
  put(home, "settings.json", { board: "reference" });
  await keepSpareSettings(home);
  put(home, "settings.json", text);
  expect(salvageSettings(home)).toMatchObject({ settings: { board: "reference" }, problem: expect.any(String) });
});

it.runIf(fs.existsSync(MACHINE_CODE))("runs no kept machine code that is damaged, or is another build's", () => {
  const wasm = fs.readFileSync(packageFile("dist", "golem.wasm"));
  const cut = put(scratchFolder(), "cut.code", fs.readFileSync(MACHINE_CODE).subarray(0, -1000));
  expect(loadMachineCode(wasm, cut)).toBeUndefined();
  expect(loadMachineCode(wasm.subarray(0, -1))).toBeUndefined();
});
