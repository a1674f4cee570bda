// The real back ends, against a JACK server.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { packageFile } from "../../src/paths.js";
import { TONE_AND_ECHO, TONE_HZ, TONE_LEVEL, TONE_SLOPE } from "../engine/audio/rig.js";
import { ENV } from "../support/cli.js";
import { peak, steepest, strongest } from "../support/measure.js";
import { eventually, running } from "../support/running.js";
import { jackServer } from "./jack.js";

async function studio() {
  const jack = await jackServer();
  const preset = path.join(jack.folder, "tone.json");
  fs.writeFileSync(preset, JSON.stringify(TONE_AND_ECHO));
  await jack.start();
  return { jack, preset };
}

/** A busy machine drops out now and then, so this waits for one whole second that is clean. */
function expectTone(jack, channel: number) {
  return eventually(async () => {
    const samples = (await jack.record())[channel];
    const { hz, amplitude } = strongest(samples);
    expect(hz).toBeCloseTo(TONE_HZ, 1);
    expect(amplitude).toBeCloseTo(TONE_LEVEL, 2);
    expect(steepest(samples)).toBeLessThan(TONE_SLOPE);
  });
}

const BACKENDS = [
  ["alsa", ["--device", "jack"]],
  ["web-audio", []],
] as const;

test.each(BACKENDS)("%s plays a clean tone, hears its input, and stops", async (audio, args) => {
  const { jack, preset } = await studio();
  const golem = await running([preset, ...args], { audio, env: jack.env });
  expect(await golem.status()).toMatchObject({ audio, input: true });
  await expectTone(jack, 0);
  expect(peak((await jack.record())[1])).toBe(0);
  await jack.loopBack();
  await expectTone(jack, 1);
  expect(await golem.stop()).toBe(0);
  expect(golem.output()).not.toContain("ALSA lib");
});

test.each(BACKENDS)("%s runs on when its device is lost, says so once, and returns with it", async (audio, args) => {
  const { jack, preset } = await studio();
  const golem = await running([preset, ...args], { audio, env: jack.env });
  await jack.stop();
  await eventually(async () => expect((await golem.status()).audio).toBe("null"));
  const { blocks } = await golem.status();
  await eventually(async () => expect((await golem.status()).blocks).toBeGreaterThan(blocks + 3000));

  await jack.start();
  await expectTone(jack, 0);
  expect(golem.output().match(/is lost/g)).toHaveLength(1);
  expect(await golem.stop()).toBe(0);
});

test("the settings choose the periods, and can leave the input closed", async () => {
  const { jack, preset } = await studio();
  const audio = { period_frames: 512, periods: 3, input: false };
  fs.writeFileSync(path.join(jack.folder, "settings.json"), JSON.stringify({ audio }));
  const golem = await running([preset, "--device", "jack"], { audio: "alsa", env: jack.env, home: jack.folder });
  expect(await golem.status()).toMatchObject({ period_frames: 512, latency_ms: 1024 / 48, input: false });
  await expectTone(jack, 0);
  expect(await golem.stop()).toBe(0);
});

test("the audio thread makes no garbage on ALSA", async () => {
  const { jack, preset } = await studio();
  const flags = ["--audio", "alsa", "--device", "jack", "--minutes", "0.15", "--edits", "50"];
  const args = [packageFile("test", "bench", "audio-thread.mjs"), preset, ...flags];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env: { ...ENV, ...jack.env } });
  const [, collections, kilobytes] = /(\d+) collections; .* (\d+) kB of it young/.exec(stdout) ?? [];
  expect(collections).toBe("0");
  // Setting out and measuring take a few kB. One number on the heap in each period would take 27 more.
  expect(Number(kilobytes)).toBeLessThan(20);
});
