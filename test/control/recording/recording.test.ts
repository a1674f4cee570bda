import fs from "node:fs";
import path from "node:path";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { Reel } from "../../../src/control/recording/reel.js";
import { startRecorder } from "../../../src/control/recording/start.js";
import { Tap } from "../../../src/control/recording/tap.js";
import { History } from "../../../src/engine/history.js";
import { WavReader } from "../../../src/engine/wav/reader.js";
import { gap, strongest } from "../../support/measure.js";
import { pull, RATE, scratchFolder, start } from "../../support/rack.js";
import { eventually, running } from "../../support/running.js";

const TONE = {
  modules: { osc: { type: "SineOsc", params: { frequency: 440 } }, out: { type: "Output" } },
  cables: [{ from: "osc.out", to: "out.in_l", attenuation: 0.3 }],
};
const FORMAT = { channels: 1, sampleRate: 1000, bits: 32 } as const;
const ramp = (length: number) => Float32Array.from({ length }, (_, i) => i);

function samplesOf(file: string) {
  const reader = new WavReader(file);
  const samples = new Float32Array(reader.frames);
  reader.read(samples);
  expect(reader.cutShort).toBe(false);
  return samples;
}

afterEach(() => vi.restoreAllMocks());

describe("the record command", () => {
  async function recorder(folder = scratchFolder()) {
    const renderer = await start(TONE, { folder });
    onTestFinished(startRecorder(renderer.instrument));
    const record = (fields = {}) => renderer.instrument.perform({ do: "record", ...fields });
    return { renderer, instrument: renderer.instrument, record };
  }

  it("keeps the very samples between its start and its stop, and never writes over a file", async () => {
    const { renderer, instrument, record } = await recorder();
    pull(renderer, 0.1);
    const { file } = await record({ name: "take", bits: 32 });
    const [left] = pull(renderer, 0.5);
    await eventually(() => expect(instrument.status().recording).toMatchObject({ file, seconds: 0.5, gaps: 0 }));
    await expect(record({ on: true })).rejects.toThrow(/is being recorded/);
    await record();
    expect([samplesOf(file).length, gap(samplesOf(file), left), instrument.status().recording]).toEqual([
      RATE / 2,
      0,
      null,
    ]);
    expect((await record({ name: "take.wav" })).file).toBe(path.join(instrument.home, "recordings", "take-2.wav"));
  });

  it("refuses a name that leads elsewhere, and says why a file cannot be made", async () => {
    const { instrument, record } = await recorder();
    await expect(record({ name: "../up" })).rejects.toThrow(/cannot name a recording/);
    fs.writeFileSync(path.join(instrument.home, "recordings"), "");
    await expect(record()).rejects.toThrow(/Cannot write it/);
    expect(instrument.status().recording).toBe(null);
  });

  it("leaves a file that opens when the instrument is killed", async () => {
    const home = scratchFolder();
    fs.writeFileSync(path.join(home, "tone.json"), JSON.stringify(TONE));
    const golem = await running([path.join(home, "tone.json")], { home });
    const { file } = await golem.send({ do: "record" });
    await eventually(async () => expect((await golem.status()).recording.seconds).toBeGreaterThan(2.1));
    await golem.stop("SIGKILL");
    const samples = samplesOf(file);
    expect(samples.length).toBeGreaterThanOrEqual(2 * RATE);
    expect(strongest(samples).hz).toBeCloseTo(440, 0);
  });
});

describe("a recording", () => {
  it("goes on in a new file when one is full, with no sample lost", () => {
    const folder = scratchFolder();
    const reel = new Reel(path.join(folder, "a.wav"), FORMAT, 100);
    reel.write([ramp(250)]);
    reel.close();
    const parts = ["a.wav", "a.part2.wav", "a.part3.wav"].flatMap((name) => [...samplesOf(path.join(folder, name))]);
    expect(parts).toEqual([...ramp(250)]);
  });

  it("stops while the disk has room for presets, and stays whole if it fills all the same", () => {
    const file = path.join(scratchFolder(), "a.wav");
    const reel = new Reel(file, FORMAT);
    vi.spyOn(fs, "statfsSync").mockReturnValue({ bavail: 100, bsize: 4096 });
    expect(() => reel.write([ramp(2000)])).toThrow(/a.wav: The disk is nearly full/);
    vi.spyOn(fs, "writeFileSync").mockImplementationOnce((descriptor) => {
      fs.writeSync(descriptor, "cut");
      throw Object.assign(new Error(), { code: "ENOSPC" });
    });
    expect(() => reel.write([ramp(10)])).toThrow(/The disk is full/);
    reel.close();
    expect(samplesOf(file)).toEqual(ramp(2000));
  });

  it("reports what a stalled disk cost, and writes nothing overwritten, across the counter's end", () => {
    const size = 2 ** 16;
    const memory = new ArrayBuffer(4 + 4 * size);
    const [counter, samples] = [new Uint32Array(memory, 0, 1), new Float32Array(memory, 4)];
    const first = 2 ** 32 - 1000;
    let played = 0;
    const play = (frames: number) => {
      for (let i = 0; i < frames; i++) samples[(first + played) % size] = played++;
      counter[0] = first + played;
    };
    const written = [];
    const gaps = [];
    const tap = new Tap([new History({ memory, counter: 0, samples: 4, size })], first, {
      onSound([chunk]) {
        if (written.push(...chunk) === chunk.length) play(100_000);
      },
      onGap: (frames) => gaps.push(frames),
    });
    play(5000);
    tap.readUntil(counter[0]);
    tap.readUntil(counter[0]);
    expect(gaps).toHaveLength(1);
    expect(written).toEqual([...ramp(105_000)].toSpliced(5000, gaps[0]));
  });
});
