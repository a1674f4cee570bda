import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { WavReader } from "../../src/engine/wav/reader.js";
import { WavWriter } from "../../src/engine/wav/writer.js";
import { golem } from "../support/cli.js";
import { peak, slice, strongest } from "../support/measure.js";
import { put } from "../support/presets.js";
import { scratchFolder } from "../support/rack.js";
import { sine } from "../support/signals.js";

const THROUGH = {
  modules: { in: { type: "AudioIn" }, out: { type: "Output" } },
  cables: [
    { from: "in.out_l", to: "out.in_l" },
    { from: "in.out_r", to: "out.in_r" },
  ],
};

/** Renders half a second, with a quarter of a second of a tone in each channel of the input. */
function renderWithInput(tones: number[], { preset = THROUGH as object, output = "out.wav" } = {}) {
  const folder = scratchFolder();
  fs.writeFileSync(path.join(folder, "rack.json"), JSON.stringify(preset));
  const format = { channels: tones.length, sampleRate: 44100, bits: 24 as const };
  const writer = new WavWriter(path.join(folder, "in.wav"), format, 11025);
  writer.write(tones.map((hz) => sine(0.25, hz, 0.4, 44100)));
  writer.close();
  const result = golem(["render", "rack.json", "-o", output, "--seconds", 0.5, "--input", "in.wav"], folder);
  const channel = (index: number) => {
    const reader = new WavReader(path.join(folder, output), index);
    const samples = new Float32Array(reader.frames);
    reader.read(samples);
    reader.close();
    return samples;
  };
  return { ...result, channel };
}

it.each([
  ["a stereo file to its own sides", [300, 500], [300, 500]],
  ["a mono file to both sides", [300], [300, 300]],
])("--input plays %s, at its pitch and level, and then silence", (_, tones, heard) => {
  const { stderr, channel } = renderWithInput(tones);
  expect(stderr).toBe("");
  for (const [side, hz] of heard.entries()) {
    expect(strongest(slice(channel(side), 0, 0.25))).toEqual({
      hz: expect.closeTo(hz, 0),
      amplitude: expect.closeTo(0.4, 1),
    });
    expect(peak(slice(channel(side), 0.35))).toBeLessThan(0.001);
  }
});

it("--input says so when the rack has no AudioIn", () => {
  const result = renderWithInput([300], { preset: { modules: { out: { type: "Output" } } } });
  expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("has no AudioIn") });
});

it("--input is never overwritten by the output", () => {
  const { status, stderr, channel } = renderWithInput([300], { output: "in.wav" });
  expect([status, stderr]).toEqual([1, expect.stringContaining("Render to another file")]);
  expect(channel(0)).toHaveLength(11025);
});

it("does not render over its own preset or score", () => {
  const folder = scratchFolder();
  const files = [put(folder, "a.json", { modules: {} }), put(folder, "score.json", [])];
  for (const file of files) {
    const { status, stderr } = golem(["render", "a.json", "--score", "score.json", "-o", file], folder);
    expect([status, stderr]).toEqual([1, expect.stringContaining("both a source and the output")]);
  }
  expect(files.map((file) => fs.readFileSync(file, "utf8"))).toEqual(['{"modules":{}}', "[]"]);
});
