// Imports the package by its name, as a program that depends on it would.
import dgram from "node:dgram";
import { play, Rack, render, UserError } from "golem-rack";
import { toBuffer } from "osc-min";
import { expect, it, onTestFinished } from "vitest";
import { WavReader } from "../../src/engine/wav/reader.js";
import { peak, strongest } from "../support/measure.js";
import { put } from "../support/presets.js";
import { scratchFolder } from "../support/rack.js";
import { eventually } from "../support/running.js";

const tone = () =>
  new Rack()
    .add("osc", "SineOsc", { frequency: "A3" })
    .add("out", "Output")
    .connect("osc.out", "out.in_l", { attenuation: 0.4 });

it("builds a rack and renders it, also by way of a preset file", async () => {
  const { channels, sampleRate } = await render(new Rack(JSON.parse(JSON.stringify(tone()))), {
    seconds: 0.5,
    sampleRate: 96000,
  });
  expect(strongest(channels[1], { rate: sampleRate }).hz).toBeCloseTo(220, 1);
  expect(peak(channels[1])).toBeCloseTo(0.4, 1);
});

it("refuses a wrong edit and keeps the rack", () => {
  const rack = tone();
  expect(() => rack.connect("osc.out", "out.in_r", { attenuation: 2 })).toThrow(UserError);
  expect(rack.toJSON()).toEqual(tone().toJSON());
});

it("plays a rack, and follows it as it changes", async () => {
  const rack = tone();
  const playing = await play(rack, { audio: "null", home: scratchFolder(), onNotice() {} });
  try {
    await eventually(() => expect(playing.status().peaks[0]).toBeCloseTo(0.4, 2));
    playing.update(rack.set("out.level", 0.5));
    await eventually(() => expect(playing.status().peaks[0]).toBeCloseTo(0.2, 2));
    expect((await playing.send({ do: "add", type: "Gain" })).id).toBe("gain");
  } finally {
    await playing.stop();
  }
});

it("follows the settings of its home, hears OSC, and records", async () => {
  const home = scratchFolder();
  put(home, "settings.json", { sample_rate: 44100, osc: { port: 0 } });
  const playing = await play(tone(), { audio: "null", home, onNotice() {} });
  const client = dgram.createSocket("udp4");
  onTestFinished(() => Promise.all([playing.stop(), client.close()]));
  client.send(toBuffer({ address: "/level", args: [0.5] }), playing.status().osc.port, "127.0.0.1");
  await eventually(() => expect(playing.status().peaks[0]).toBeCloseTo(0.2, 2));

  const { file } = await playing.send({ do: "record" });
  await eventually(() => expect(playing.status().recording.seconds).toBeGreaterThan(0.1));
  await playing.stop();
  const [reader, samples] = [new WavReader(file), new Float32Array(4410)];
  reader.read(samples);
  reader.close();
  expect([reader.sampleRate, peak(samples)]).toEqual([44100, expect.closeTo(0.2, 2)]);
});

it("refuses a seed that is none", async () => {
  await expect(render(tone(), { seconds: 0, seed: 0.5 })).rejects.toThrow('"seed" should be a whole number');
});
