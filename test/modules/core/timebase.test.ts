import { expect, test } from "vitest";
import { rig } from "../../engine/audio/rig.js";
import { RATE } from "../../support/rack.js";
import { seeded } from "../../support/signals.js";

/** A machine that has been up for 40 days. */
const START_NS = 40 * 86400 * 1e9;

/** A card whose thread wakes up to 0.3 ms late. `run` returns how wrong the timebase then is, in microseconds. */
async function card(periodFrames: number, speed = 1) {
  const { engine, audio } = await rig();
  const { timebase } = engine.jacks;
  const random = seeded(1);
  let originNs = START_NS;
  const dueNs = () => originNs + (timebase.frame * 1e9) / (RATE * speed);
  const run = (seconds: number, afterGapNs = 0) => {
    originNs += afterGapNs;
    for (let frames = 0; frames < seconds * RATE; frames += periodFrames) {
      const wokeNs = Math.round(dueNs() + 300_000 * random() ** 2);
      audio.markTime(Math.floor(wokeNs / 1e9), wokeNs % 1e9);
      for (let frame = 0; frame < periodFrames; frame += 32) audio.process();
    }
    return Math.abs(Number(timebase.timeOf(timebase.frame)) - dueNs()) / 1000;
  };
  return run;
}

test.each([32, 256])("with periods of %d frames, late wake-ups do not move it by a sample", async (periodFrames) => {
  const run = await card(periodFrames);
  expect(run(2)).toBeLessThan(20);
});

test.each([
  [32, 1.0001],
  [32, 0.9999],
  [1024, 1.0001],
  [1024, 0.9999],
])("with periods of %d frames, it follows a crystal at %d to within 0.15 ms", async (periodFrames, speed) => {
  const run = await card(periodFrames, speed);
  run(3);
  for (let second = 0; second < 10; second++) expect(run(1)).toBeLessThan(150);
});

test.each([32, 1024])(
  "with periods of %d frames, it catches up with a dropout in half a second",
  async (periodFrames) => {
    const run = await card(periodFrames);
    run(1.1);
    expect(run(0.55, 40e6)).toBeLessThan(150);
  },
);
