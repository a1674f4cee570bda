import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { WavReader } from "../../src/engine/wav/reader.js";
import { WavWriter } from "../../src/engine/wav/writer.js";
import { golem } from "../support/cli.js";
import { peak, slice, strongest } from "../support/measure.js";
import { scratchFolder } from "../support/rack.js";
import { sine } from "../support/signals.js";

const rack = (hz: number) => ({
  modules: {
    osc: { type: "SineOsc", params: { frequency: hz } },
    hiss: { type: "NoiseSource" },
    amp: { type: "Gain" },
    out: { type: "Output" },
  },
  cables: [
    { from: "osc.out", to: "out.in_l", attenuation: 0.3 },
    { from: "hiss.out", to: "out.in_r" },
  ],
});

function studio(files: Record<string, object | string> = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries({ "a.json": rack(300), ...files })) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  const run = (line: string) => golem(line.split(" "), folder);
  const render = (options: string) => {
    expect(run(`render a.json -o out.wav ${options}`)).toMatchObject({ status: 0, stderr: "" });
    const reader = new WavReader(path.join(folder, "out.wav"));
    const samples = new Float32Array(reader.frames);
    reader.read(samples);
    reader.close();
    const bytes = fs.readFileSync(path.join(folder, "out.wav"));
    return { samples, bytes, rate: reader.sampleRate, channels: bytes.readUInt16LE(22), bits: bytes.readUInt16LE(34) };
  };
  return { folder, run, render };
}

describe("render", () => {
  it("writes stereo floats of the exact length, the same for one seed and different for another", () => {
    const { render } = studio();
    const first = render("--seconds 0.101");
    expect([first.channels, first.bits, first.rate, first.samples.length]).toEqual([2, 32, 48000, 4848]);
    expect(render("--seconds 0.101").bytes.equals(first.bytes)).toBe(true);
    expect(render("--seconds 0.101 --seed 9").bytes.equals(first.bytes)).toBe(false);
  });

  it("keeps the pitch at another rate and depth", () => {
    const { samples, rate, bits } = studio().render("--seconds 0.5 --rate 44100 --bits 24");
    expect([rate, bits]).toEqual([44100, 24]);
    expect(strongest(samples, { rate }).hz).toBeCloseTo(300, 1);
  });

  it("taps a module that leads nowhere, fed from a file at another rate, unclipped, with zeros after it", () => {
    const { folder, render } = studio();
    const writer = new WavWriter(path.join(folder, "in.wav"), { channels: 1, sampleRate: 44100, bits: 32 });
    writer.write([sine(0.25, 1000, 2, 44100)]);
    writer.close();
    const { samples, channels } = render("--seconds 0.5 --tap amp.out,osc.out,hiss.out --feed amp.in=in.wav");
    expect(channels).toBe(3);
    expect(strongest(slice(samples, 0, 0.25))).toEqual({
      hz: expect.closeTo(1000, 0),
      amplitude: expect.closeTo(2, 1),
    });
    expect(peak(slice(samples, 0.26))).toBe(0);
  });

  it("plays a score in order of time, with its paths relative to it", () => {
    const score = [
      { at: 0.6, do: "set", to: "osc.frequency", value: 700 },
      { at: 0.3, do: "load", preset: "b.json" },
    ];
    const { samples } = studio({ "song/score.json": score, "song/b.json": rack(500) }).render(
      "--seconds 0.9 --score song/score.json",
    );
    expect([0, 0.4, 0.7].map((at) => Math.round(strongest(slice(samples, at, at + 0.2)).hz))).toEqual([300, 500, 700]);
  });

  it.each([
    ["render b.json -o out.wav", 'There is no preset or file "b.json"'],
    ["render a.json -o nowhere/out.wav", "nowhere/out.wav: Cannot write it. There is no such file or folder."],
    ["render a.json -o out.wav --tap osc.ot", 'Did you mean "out"?'],
    ["render a.json -o out.wav --feed amp.in=a.json", "a.json: at byte 0: This is not a WAV file."],
    ["render a.json -o out.wav --feed amp.in", "needs a port and a file"],
    ["render a.json -o out.wav --seconds soon", "Give a number"],
    ["render a.json -o out.wav --seconds 99999", "A WAV file holds 4 GB"],
  ])("explains %s, and writes nothing", (line, message) => {
    const { folder, run } = studio();
    expect(run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(fs.readdirSync(folder)).toEqual(["a.json"]);
  });
});

it("check goes through every preset, fails on an error, and passes with a warning", () => {
  const doubtful = {
    modules: { tune: { type: "TuringMachine" }, q: { type: "Quantizer" } },
    cables: [{ from: "tune.cv_out", to: "q.in" }],
  };
  const { run } = studio({ "bad.json": '{\n"modules": {"a": {"type": "Gane"}}}', "doubtful.json": doubtful });
  expect(run("check bad.json a.json")).toMatchObject({
    status: 1,
    stdout: "a.json: ok\n",
    stderr: 'bad.json:2: There is no module type "Gane". Did you mean "Gain"?\n',
  });
  expect(run("check doubtful.json")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/doubtful.json:1: .*Patch "tune.pitch_out" instead/),
  });
});

it("modules describes the library, as text and as JSON", () => {
  expect(golem(["modules"]).stdout).toMatch(/SineOsc +A pure tone/);
  const [clock] = JSON.parse(golem(["modules", "clock", "--json"]).stdout);
  expect(clock.ports).toContainEqual(expect.objectContaining({ name: "out", type: "gate", direction: "output" }));
  expect(clock.params).toContainEqual(expect.objectContaining({ name: "bpm", default: 120, unit: "bpm" }));
});
