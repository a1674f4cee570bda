// Imports the package by its name, as a program that depends on it would.
import { play, Rack, render, UserError } from "golem-rack";
import { expect, it } from "vitest";
import { peak, strongest } from "../support/measure.js";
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
  const playing = await play(rack, { audio: "null", onNotice() {} });
  try {
    await eventually(() => expect(playing.status().peaks[0]).toBeCloseTo(0.4, 2));
    playing.update(rack.set("out.level", 0.5));
    await eventually(() => expect(playing.status().peaks[0]).toBeCloseTo(0.2, 2));
    expect(playing.send({ do: "add", type: "Gain" }).id).toBe("gain");
  } finally {
    await playing.stop();
  }
});
