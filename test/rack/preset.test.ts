import { describe, expect, it } from "vitest";
import { openPreset } from "../../src/control/files/preset-store.js";
import { JsonDocument } from "../../src/rack/document.js";
import { DEFAULT_LIMITS } from "../../src/rack/limits.js";
import { formatJson, writePreset } from "../../src/rack/preset.js";
import { patchOf } from "../support/rack.js";

const GOOD = `{
  "format": 1,
  "modules": {
    "clock": { "type": "Clock", "params": { "bpm": 90 } },
    "hold": { "type": "SampleAndHold" },
    "osc": { "type": "SineOsc" },
    "amp": { "type": "Gain" },
    "out": { "type": "Output" }
  },
  "cables": [
    { "from": "clock.out", "to": "hold.trigger" },
    { "from": "osc.out", "to": "amp.in", "attenuation": 0.8 },
    { "from": "amp.out", "to": "out.in_l", "function": "add" }
  ],
  "routings": [{ "from": "hold.out", "to": "am*.gain", "depth": 0.5, "bounded": true }],
  "pages": [{ "name": "Voice", "pots": { "1": [{ "to": "osc.frequency", "min": 900, "max": 200 }] } }]
}`;

const open = (text: string) => openPreset(new JsonDocument(text, "p.json"), "p", DEFAULT_LIMITS);

describe("a wrong preset gets its file, line, cause and a suggestion", () => {
  it.each([
    ['"SineOsc"', '"SinOsc"', 'p.json:6: There is no module type "SinOsc". Did you mean "SineOsc"?'],
    ['"bpm"', '"bmp"', 'p.json:4: "clock" has no parameter "bmp". Choose from bpm, reset, external.'],
    ["90", "9000", 'p.json:4: "bpm" is 9000, which is out of range. Give a number from 1 to 3000 bpm.'],
    ["90", '"fast"', 'p.json:4: "bpm" cannot be "fast". Give a number from 1 to 3000 bpm.'],
    ["90", "null", 'p.json:4: "bpm" should be a number'],
    ['"hold.trigger"', '"hold.triger"', 'p.json:11: "hold" has no input "triger". Did you mean "trigger"?'],
    ['"hold.trigger"', '"hld.trigger"', 'p.json:11: There is no module "hld". Did you mean "hold"?'],
    ['"hold.trigger"', '"hold.out"', 'p.json:11: "hold" has no input "out". That is an output.'],
    ['"hold.trigger"', '"hold"', 'p.json:11: "hold" does not name a port.'],
    ['"hold.trigger"', '"toString.in"', 'p.json:11: There is no module "toString".'],
    ["0.8", "8", 'p.json:12: "attenuation" should be a number from 0 to 1, not 8.'],
    ['"add"', '"multipy"', 'p.json:13: "function" cannot be "multipy". Did you mean "multiply"?'],
    ['"cables"', '"cable"', 'p.json:10: "cable" is not known here. Did you mean "cables"?'],
    ['"am*.gain"', '"x*.gain"', 'p.json:15: "x*.gain" matches no input.'],
    ['"1":', '"9":', 'p.json:16: There is no pot "9".'],
    ['"format": 1,', '"format": 2, "novelty": 1,', 'p.json:2: "format" is 2, but this version reads up to 1.'],
    ['"out.in_l"', '"amp.in"', "p.json:13: This cable closes a loop: amp -> amp."],
    ['"out.in_l"', '"osc.frequency"', "p.json:13: This cable closes a loop: osc -> amp -> osc."],
  ])("%s as %s", (right, wrong, message) => {
    expect(() => open(GOOD.replace(right, wrong))).toThrow(message);
  });

  it("for each of its faults at once", () => {
    expect(() => open(GOOD.replace("SineOsc", "X").replace("Gain", "Y"))).toThrow(/:6: .*\n.*:7: /);
  });

  it("with control codes spelled out", () => {
    expect(() => open(GOOD.replace("SineOsc", "\\u001b[2J"))).toThrow('"\\u001b[2J"');
  });
});

describe("cables follow the compatibility table", () => {
  const ports = { audio: ["osc.out", "amp.in"], cv: ["hold.out", "amp.gain"], gate: ["clock.out", "last.trigger"] };
  const modules = { ...JSON.parse(GOOD).modules, last: { type: "SampleAndHold" } };
  it.each([
    ["audio", "audio", "yes"],
    ["audio", "cv", "warn"],
    ["audio", "gate", "no"],
    ["cv", "audio", "yes"],
    ["cv", "cv", "yes"],
    ["cv", "gate", "no"],
    ["gate", "audio", "no"],
    ["gate", "cv", "yes"],
    ["gate", "gate", "yes"],
  ])("%s to %s: %s", (from, to, verdict) => {
    const text = JSON.stringify({ modules, cables: [{ from: ports[from][0], to: ports[to][1] }] });
    if (verdict === "no") expect(() => open(text)).toThrow(`cannot drive the ${to} input`);
    else expect(open(text).warnings).toHaveLength(verdict === "warn" ? 1 : 0);
  });
});

it("ignores case, _ and - in names", () => {
  const loose = GOOD.replace("SampleAndHold", "sample-and-hold").replace("out.in_l", "OUT.inL").replace("bpm", "BPM");
  expect(open(loose).patch).toEqual(open(GOOD).patch);
});

it("reads back what it writes", () => {
  const { patch } = open(GOOD);
  expect(open(formatJson(writePreset(patch))).patch).toEqual(patch);
});

it("refuses too many modules or cables by the limit's name", () => {
  const modules = Object.fromEntries(Array.from({ length: 1025 }, (_, i) => [`m${i}`, { type: "Gain" }]));
  expect(() => patchOf({ modules })).toThrow("limits.modules");
  const cables = Array(8193).fill({ from: "a.out", to: "b.in" });
  expect(() => patchOf({ modules: { a: { type: "Gain" }, b: { type: "Gain" } }, cables })).toThrow("limits.cables");
});
