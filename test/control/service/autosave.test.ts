import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { writeInBackground } from "../../../src/control/files/background.js";
import { Autosave } from "../../../src/control/service/autosave.js";
import { Origins } from "../../../src/control/service/origins.js";
import { messages, tone } from "../../support/presets.js";
import { start } from "../../support/rack.js";

vi.mock("../../../src/control/files/background.js");
const write = vi.mocked(writeInBackground);
const pass = (seconds: number) => vi.advanceTimersByTimeAsync(1000 * seconds);
const keptLevel = () => JSON.parse(String(write.mock.lastCall[1])).rack.modules.out.params.level;

let instrument: Awaited<ReturnType<typeof start>>["instrument"];
const turn = (value: number) => instrument.execute({ do: "set", to: "out.level", value });

beforeEach(async () => {
  ({ instrument } = await start(tone(0.1)));
  vi.useFakeTimers();
  write.mockReset().mockResolvedValue();
  new Autosave(instrument, new Origins(instrument), true);
});
afterEach(() => vi.useRealTimers());

it("writes nothing in a day that nobody touches it, and an edit within two seconds", async () => {
  await pass(86_400);
  expect(write).not.toHaveBeenCalled();
  turn(0.2);
  await pass(2);
  expect([write.mock.calls.length, keptLevel()]).toEqual([1, 0.2]);
});

it.each([
  ["without a pause", 0.5, 120],
  ["every two seconds", 2, 244],
])("an hour of turning %s is kept as it goes, in few writes", async (_, seconds, most) => {
  for (let step = 1; step <= 3600 / seconds; step++) {
    turn((step % 100) / 100);
    await pass(seconds);
  }
  expect(write.mock.calls.length).toBeGreaterThan(110);
  expect(write.mock.calls.length).toBeLessThanOrEqual(most);
  turn(0.123);
  await pass(15);
  expect(keptLevel()).toBe(0.123);
});

it("queues nothing behind a write that hangs", async () => {
  write.mockReturnValue(new Promise(() => {}));
  for (let step = 0; step < 100; step++) {
    turn(step / 100);
    await pass(5);
  }
  expect(write).toHaveBeenCalledOnce();
});

it("says once that the disk is full, and catches up when it no longer is", async () => {
  write.mockRejectedValue(new Error("The disk is full."));
  turn(0.2);
  await pass(600);
  expect(messages(instrument.status())).toEqual([expect.stringContaining("The disk is full.")]);
  write.mockClear().mockResolvedValue();
  await pass(600);
  expect([write.mock.calls.length, keptLevel(), messages(instrument.status())]).toEqual([1, 0.2, []]);
});
