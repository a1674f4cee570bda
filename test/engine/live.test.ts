// The real worker, on the "null" back end.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { LiveEngine } from "../../src/engine/live.js";
import { peak, steepest } from "../support/measure.js";
import { patchOf, RATE } from "../support/rack.js";
import { eventually } from "../support/running.js";
import { TONE_AND_ECHO, TONE_LEVEL, TONE_SLOPE } from "./audio/rig.js";

async function started(options = {}) {
  const notices: string[] = [];
  const failures: Error[] = [];
  const live = await LiveEngine.start({
    backend: "null",
    onNotice: (_, message) => notices.push(message),
    onFailure: (error) => failures.push(error),
    ...options,
  });
  const pump = setInterval(() => live.engine.pump(), 10);
  onTestFinished(() => live.stop().then(() => clearInterval(pump)));
  live.engine.apply(patchOf(TONE_AND_ECHO));
  const { timebase } = live.engine.jacks;
  const played = (seconds: number) => {
    const end = timebase.frame + seconds * RATE;
    return eventually(() => expect(timebase.frame).toBeGreaterThan(end));
  };
  return { live, engine: live.engine, timebase, notices, failures, played };
}

test("fades in, keeps to the clock, and fades out, without a collection", async () => {
  const { live, engine, timebase, failures, played } = await started({ measure: { paced: true } });
  const startMs = performance.now();
  await live.play();
  await played(0.3);
  expect(timebase.frame / RATE).toBeLessThan((performance.now() - startMs) / 1000 + 0.002);
  expect(live.status().block_us.median).toBeGreaterThan(0);
  await live.stop();

  const left = engine.master[0].latest(Math.min(timebase.frame, engine.master[0].place.size));
  expect(peak(left)).toBeCloseTo(TONE_LEVEL, 1);
  expect(steepest(left)).toBeLessThan(TONE_SLOPE);
  expect(peak(left.subarray(0, 240))).toBeLessThan(TONE_LEVEL / 5);
  expect(peak(left.subarray(-32))).toBe(0);
  expect([live.audit?.collections, failures]).toEqual([0, []]);
});

test("can be stopped before it has played, and twice", async () => {
  const { live, timebase, failures } = await started();
  await Promise.all([live.stop(), live.stop()]);
  await live.play();
  expect([timebase.frame, failures]).toEqual([0, []]);
});

test("says once if real-time priority is refused, and otherwise nothing", async () => {
  const { live, notices } = await started();
  expect(notices.filter((notice) => notice.includes("rtprio"))).toHaveLength(live.status().realtime ? 0 : 1);
});

test("reports the death of the audio thread, and can still be stopped", async () => {
  const { live, engine, failures } = await started();
  await live.play();
  // A plan that lies outside the memory.
  await eventually(() => expect(engine.pump()).toBe(false));
  Atomics.store(engine.mailbox, 0, 0x7ffffff0);
  await eventually(() => expect(failures).toHaveLength(1));
  await live.stop();
});

test("a rack that is far too heavy is muted cleanly, spares the machine, and plays again when lightened", async () => {
  const { live, engine, played } = await started({ memoryMegabytes: 512 });
  await live.play();
  await played(0.1);
  // A block has 667 µs, and even a fast machine needs a few for each of these.
  const ids = Array.from({ length: 1000 }, (_, index) => `voice_${index}`);
  const voice = { type: "DattorroReverb", params: { input_gain: 1e-6, mix: 1 } };
  const heavy = patchOf({
    modules: { ...TONE_AND_ECHO.modules, ...Object.fromEntries(ids.map((id) => [id, voice])) },
    cables: [
      ...TONE_AND_ECHO.cables,
      ...ids.flatMap((id) => [
        { from: "tone.out", to: `${id}.in_l` },
        { from: `${id}.out_l`, to: "out.in_r" },
      ]),
    ],
  });
  engine.apply(heavy);
  await eventually(() => expect(engine.status().overloaded).toBe(true));
  await played(0.2);
  const muting = engine.master[0].latest(1 << 17);
  expect(peak(muting)).toBeCloseTo(TONE_LEVEL, 1);
  expect(steepest(muting)).toBeLessThan(TONE_SLOPE);
  expect(peak(muting.subarray(-4800))).toBe(0);

  const [cpu, startMs] = [process.cpuUsage(), performance.now()];
  await sleep(1000);
  const { user, system } = process.cpuUsage(cpu);
  expect((user + system) / 1000 / (performance.now() - startMs)).toBeLessThan(0.5);
  expect(engine.status()).toMatchObject({ overloaded: true, overloads: 1 });

  engine.apply(patchOf(TONE_AND_ECHO));
  await eventually(() => expect(peak(engine.master[0].latest(480))).toBeCloseTo(TONE_LEVEL, 1));
  expect(engine.status().overloaded).toBe(false);
  expect(steepest(engine.master[0].latest(1 << 16))).toBeLessThan(TONE_SLOPE);
});
