import { describe, expect, test } from "vitest";
import { BlockTimes, summarize } from "../../../src/engine/audio/block-times.js";
import { createClock } from "../../../src/engine/audio/clock.js";
import { loadLibc } from "../../../src/engine/audio/native.js";
import { NullDevice, nullHandover } from "../../../src/engine/audio/null.js";
import { Pace } from "../../../src/engine/audio/pace.js";
import { Signals } from "../../../src/engine/audio/signals.js";
import { FakeClock } from "./fake-clock.js";

describe("pacing", () => {
  const tempo = { periodFrames: 32, rate: 44100, aheadNs: 0, behindNs: 100e6 };

  test("does not drift, even when a period is not a whole number of nanoseconds", () => {
    const clock = new FakeClock();
    const start = clock.nowNs;
    const pace = new Pace(clock, tempo);
    for (let period = 0; period <= 44100; period++) pace.wait();
    expect(clock.nowNs - start).toBe(32e9);
  });

  test.each([
    [1e6, 0],
    [20e6, 1],
  ])("counts a stall of %d ns as %d dropouts that a card would have had", (stallNs, late) => {
    const [clock, signals] = [new FakeClock(), new Signals()];
    const device = new NullDevice(nullHandover(), { clock, signals, sampleRate: 48000 });
    device.receive();
    clock.nowNs += stallNs;
    for (let period = 0; period < 100; period++) device.receive();
    expect([signals.late, signals.xruns]).toEqual([late, 0]);
  });

  test.each([
    [50e6, true],
    [3600e9, false],
  ])("makes up a stall of %d ns: %s", (stallNs, madeUp) => {
    const clock = new FakeClock();
    const pace = new Pace(clock, tempo);
    clock.nowNs += stallNs;
    const resumed = clock.nowNs;
    expect(pace.wait()).toBe(madeUp);
    pace.wait();
    expect(clock.nowNs === resumed).toBe(madeUp);
  });
});

test.each([
  ["with libc", loadLibc()],
  ["without", undefined],
])("the clock %s is that of process.hrtime, and sleeps", (_, libc) => {
  const clock = createClock(libc);
  const before = process.hrtime.bigint();
  clock.sleep(5e6);
  clock.read();
  const read = BigInt(clock.seconds) * 1_000_000_000n + BigInt(clock.nanoseconds);
  expect(read).toBeGreaterThan(before + 4_000_000n);
  expect(read).toBeLessThanOrEqual(process.hrtime.bigint());
});

test("block times give their median, 99.9th percentile and worst to within 3 %", () => {
  const times = new BlockTimes();
  for (let i = 1; i <= 10_000; i++) times.record(i * 100);
  times.record(999_999_999);
  const { median, p999, worst } = summarize(times.counts());
  for (const ratio of [median / 500, p999 / 999, worst / 1e6]) expect(Math.abs(ratio - 1)).toBeLessThan(0.03);
});
