import { describe, expect, test } from "vitest";
import { BLOCK_SIZE, SAMPLE_FORMATS } from "../../../src/engine/dsp.js";
import { rig } from "../../engine/audio/rig.js";

const THRU = {
  modules: { in: { type: "AudioIn" }, out: { type: "Output" } },
  cables: [
    { from: "in.out_l", to: "out.in_l" },
    { from: "in.out_r", to: "out.in_r" },
  ],
};

/** Each format's size, the bytes that count, and so its full scale. */
const INTEGERS = [
  ["int16", 2, 2],
  ["int24", 4, 3],
  ["int24Packed", 3, 3],
  ["int32", 4, 4],
] as const;

async function device() {
  const { engine, audio, around } = await rig(THRU);
  const [capture, playback] = [around.capture, around.playback].map((bytes) =>
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
  );
  /** The last frame that the rack was given. */
  const hear = (format: number, channels: number, first = 0) => {
    audio.readCapture(format, channels, first);
    audio.process();
    return ["out_l", "out_r"].map((port) => engine.valueAt({ module: "in", port }, "output"));
  };
  const sent = () => engine.master.map((history) => history.latest(1)[0]);
  return { audio, capture, playback, hear, sent };
}

const LAST = BLOCK_SIZE - 1;

describe.each(INTEGERS)("%s", (name, size, bytes) => {
  const format = SAMPLE_FORMATS[name];
  const fullScale = 2 ** (8 * bytes - 1);

  test("is read with its sign, from anywhere in a period", async () => {
    const { capture, hear } = await device();
    capture.writeIntLE(-fullScale, (64 + LAST) * 2 * size, bytes);
    capture.writeIntLE(fullScale / 4, ((64 + LAST) * 2 + 1) * size, bytes);
    expect(hear(format, 2, 64)).toEqual([-1, 0.25]);
  });

  test.each([0.3, 1e5])("is written to the nearest step, and a level of %d does not wrap round", async (level) => {
    const { audio, capture, playback, hear, sent } = await device();
    capture.writeFloatLE(level, LAST * 8);
    capture.writeFloatLE(-level, LAST * 8 + 4);
    hear(SAMPLE_FORMATS.float32, 2);
    audio.writePlayback(format, 2, 32);
    for (const [c, sample] of sent().entries()) {
      const written = playback.readIntLE(((32 + LAST) * 2 + c) * size, bytes) / fullScale;
      expect(Math.abs(sample)).toBeGreaterThan(0.29);
      expect(Math.abs(written - sample)).toBeLessThanOrEqual((level > 1 ? 1 : 0.5) / Math.min(fullScale, 2 ** 23));
    }
  });
});

test("a mono input feeds both sides, and a mono output gets their mean", async () => {
  const { audio, capture, playback, hear, sent } = await device();
  capture.writeFloatLE(0.25, LAST * 4);
  expect(hear(SAMPLE_FORMATS.float32, 1)).toEqual([0.25, 0.25]);
  capture.writeFloatLE(0.5, LAST * 8);
  hear(SAMPLE_FORMATS.float32, 2);
  audio.writePlayback(SAMPLE_FORMATS.float32, 1, 0);
  expect(playback.readFloatLE(LAST * 4)).toBeCloseTo((sent()[0] + sent()[1]) / 2, 6);
});

test("channels past the second are silent", async () => {
  const { audio, playback, hear } = await device();
  playback.fill(0x55);
  hear(SAMPLE_FORMATS.float32, 2);
  audio.writePlayback(SAMPLE_FORMATS.int16, 6, 0);
  expect(playback.indexOf(0x55)).toBe(BLOCK_SIZE * 6 * 2);
});

test("input that is not a number reads as silence", async () => {
  const { capture, hear } = await device();
  capture.writeFloatLE(Number.NaN, LAST * 8);
  capture.writeFloatLE(Infinity, LAST * 8 + 4);
  expect(hear(SAMPLE_FORMATS.float32, 2)).toEqual([0, 0]);
});
