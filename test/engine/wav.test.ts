import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { sourceOf } from "../../src/control/render.js";
import { WavReader } from "../../src/engine/wav/reader.js";
import { resample } from "../../src/engine/wav/resampler.js";
import { WavWriter } from "../../src/engine/wav/writer.js";
import { gap, peak, slice } from "../support/measure.js";
import { scratchFolder } from "../support/rack.js";
import { sine } from "../support/signals.js";

const chunk = (id: string, body: Buffer) => {
  const head = Buffer.alloc(8, id);
  head.writeUInt32LE(body.length, 4);
  return Buffer.concat([head, body, Buffer.alloc(body.length % 2)]);
};

/** Stereo, with 0.5 and -0.25 on the left, behind a chunk of odd length. */
function wav({ tag, bits, extensible = false }) {
  const size = bits / 8;
  const format = Buffer.alloc(extensible ? 40 : 16);
  format.writeUInt16LE(extensible ? 0xfffe : tag, 0);
  format.writeUInt16LE(2, 2);
  format.writeUInt32LE(44100, 4);
  format.writeUInt16LE(2 * size, 12);
  format.writeUInt16LE(bits, 14);
  if (extensible) format.writeUInt16LE(tag, 24);
  const data = Buffer.alloc(4 * size);
  for (const [i, x] of [0.5, 0.125, -0.25, 0.125].entries()) {
    if (tag !== 3) data.writeIntLE(x * 2 ** (bits - 1), i * size, size);
    else data[bits === 32 ? "writeFloatLE" : "writeDoubleLE"](x, i * size);
  }
  return chunk(
    "RIFF",
    Buffer.concat([
      Buffer.from("WAVE"),
      chunk("JUNK", Buffer.alloc(3)),
      chunk("fmt ", format),
      chunk("data", data),
      chunk("LIST", Buffer.alloc(20, 1)),
    ]),
  );
}

function read(bytes: Buffer, count = 3) {
  const file = path.join(scratchFolder(), "in.wav");
  fs.writeFileSync(file, bytes);
  const reader = new WavReader(file);
  const samples = new Float32Array(count).fill(9);
  reader.read(samples);
  reader.close();
  return { samples, reader };
}

describe.each([false, true])("reading, extensible: %s", (extensible) => {
  it.each([
    [1, 16],
    [1, 24],
    [1, 32],
    [3, 32],
    [3, 64],
  ])("takes the first channel of format %i at %i bits, then zeros", (tag, bits) => {
    const { samples, reader } = read(wav({ tag, bits, extensible }));
    expect([...samples, reader.sampleRate]).toEqual([0.5, -0.25, 0, 44100]);
  });
});

it("reads what there is of a file that was cut short, and says what is wrong with others", () => {
  const whole = wav({ tag: 1, bits: 16 });
  const { samples, reader } = read(whole.subarray(0, -30));
  expect([...samples, reader.cutShort]).toEqual([0.5, 0, 0, true]);
  expect(() => read(Buffer.from("ID3 and so on"))).toThrow(/in.wav: at byte 0: This is not a WAV file/);
  expect(() => read(whole.subarray(0, 40))).toThrow("cut short");
  expect(() => read(wav({ tag: 2, bits: 16 }))).toThrow("compressed");
});

it.each([16, 24, 32] as const)("writes %i bits to within half a step", (bits) => {
  const file = path.join(scratchFolder(), "out.wav");
  const tone = sine(0.01, 1000, 0.9).subarray(0, 333);
  const writer = new WavWriter(file, { channels: 1, sampleRate: 48000, bits });
  writer.write([tone.subarray(0, 100)]);
  writer.write([tone.subarray(100)]);
  writer.close();
  const bytes = fs.readFileSync(file);
  expect(bytes.readUInt32LE(4)).toBe(bytes.length - 8);
  expect(gap(read(bytes, 333).samples, tone)).toBeLessThanOrEqual(bits === 32 ? 0 : 2 ** -bits);
});

describe("resampling to 48 kHz", () => {
  const converted = (hz: number, rate: number) => {
    const out = new Float32Array(9600);
    resample(sourceOf(sine(0.3, hz, 1, rate)), rate, 48000)(out);
    return slice(out, 0.05);
  };

  it.each([22050, 44100, 96000])("from %i Hz keeps a tone's pitch, level and timing", (rate) => {
    expect(gap(converted(7000, rate), slice(sine(0.2, 7000), 0.05))).toBeLessThan(1e-4);
  });

  it("drops what would fold back", () => {
    expect(peak(converted(30000, 96000))).toBeLessThan(1e-4);
  });
});
