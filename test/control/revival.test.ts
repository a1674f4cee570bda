import { expect, onTestFinished, test, vi } from "vitest";
import { Revival } from "../../src/control/revival.js";
import { tone } from "../support/presets.js";
import { start } from "../support/rack.js";

test("a thread that keeps dying is tried less and less often, until it has lived long or is stopped", async () => {
  const { instrument } = await start(tone(0.1));
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const restart = vi.fn();
  const revival = new Revival(instrument, "parts", restart);
  const waitMs = () => {
    const before = performance.now();
    revival.died("Ouch.");
    vi.runAllTimers();
    return performance.now() - before;
  };
  expect(Array.from({ length: 11 }, waitMs)).toEqual([
    100, 200, 400, 800, 1600, 3200, 6400, 12800, 25600, 30000, 30000,
  ]);
  expect(instrument.status().notices).toHaveLength(1);
  revival.ready();
  vi.advanceTimersByTime(60_000);
  expect(waitMs()).toBe(100);

  revival.died("Ouch.");
  revival.stop();
  waitMs();
  expect(restart).toHaveBeenCalledTimes(12);
});
