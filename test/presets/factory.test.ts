import { describe, expect, it } from "vitest";
import { mean, slice } from "../support/measure.js";
import { RATE } from "../support/rack.js";
import {
  AUDIBLE_DBFS,
  contrast,
  cv,
  DRAFT_RATE,
  FACTORY,
  gate,
  loudness,
  open,
  peakLevel,
  play,
  pot,
  SOUNDING,
  width,
} from "./listening.js";

const TARGET_DBFS = -20;
/** Twice the amplitude, in a tenth of what is heard. */
const NOTICEABLE_DB = 6;
const NOTICEABLE_WIDTH_DB = 3;
const TOO_LOUD_DBFS = -13;
/** Beyond this, the master's soft clip is at work in earnest. */
const CLIPPED_DBFS = -1;

const draft = (name: string, score: object[], take = {}) =>
  play(name, { seconds: 3, rate: DRAFT_RATE, score, ...take });

/** Pots that decide what happens once the gates have stopped, which jacks.test.ts tries. */
const BETWEEN_GATES = ["drums Self-play", "cv-voice Drone"];
const STEREO_ONLY = "granular Spread";

it.each(FACTORY)("%s has its file's name and a description, and draws no warning", (name) => {
  const { patch, warnings } = open(name);
  expect(warnings).toEqual([]);
  expect(patch.name).toBe(name);
  expect(patch.description).toMatch(/\w.*\.$/);
});

it("empty is just an Output", () => {
  expect([...open("empty").patch.modules.values()].map(({ spec }) => spec.type)).toEqual(["Output"]);
});

describe.each(SOUNDING)("%s", (name) => {
  const { patch } = open(name);

  it("sounds within two seconds, within 2 dB of the common loudness, with headroom and no offset", async () => {
    const channels = await play(name, { seconds: 12 });
    expect(loudness(channels.map((samples) => slice(samples, 0, 2)))).toBeGreaterThan(-26);
    expect(Math.abs(loudness(channels) - TARGET_DBFS)).toBeLessThan(2);
    expect(peakLevel(channels)).toBeLessThan(-3);
    expect(Math.abs(mean(channels[0].subarray(RATE)))).toBeLessThan(0.001);
  });

  it("names eight pots on every page", () => {
    expect(patch.pages.length).toBeGreaterThan(0);
    for (const page of patch.pages) {
      expect(new Set(Object.values(page.pots).flatMap((targets) => targets[0].name ?? [])).size).toBe(8);
    }
  });

  const pots = patch.pages.flatMap((page) =>
    Object.entries(page.pots).map(([index, [target]]) => [target.name, page.name, Number(index)] as const),
  );
  it.each(pots)("is audible and bounded at both ends of %s, which differ", async (label, page, index) => {
    const turned = (value: number) => draft(name, [{ at: 0, do: "page", page }, pot(index, value)]);
    const [low, high] = [await turned(0), await turned(1)];
    for (const end of [low, high]) {
      const level = loudness(end);
      expect(level).toBeGreaterThan(AUDIBLE_DBFS);
      expect(level).toBeLessThan(TOO_LOUD_DBFS);
      expect(peakLevel(end)).toBeLessThan(CLIPPED_DBFS);
    }
    if (BETWEEN_GATES.includes(`${name} ${label}`)) return;
    if (`${name} ${label}` === STEREO_ONLY) expect(width(high)).toBeGreaterThan(width(low) + NOTICEABLE_WIDTH_DB);
    else expect(contrast(low, high)).toBeGreaterThan(NOTICEABLE_DB);
  });

  const jacks = new Set(
    [...patch.cables, ...patch.routings]
      .filter(({ from }) => patch.modules.get(from.module)?.spec.type === "HardwareIn")
      .map(({ from }) => from.port.replace("pitch", "cv")),
  );
  let untouched: Promise<Float32Array[]> | undefined;

  it("listens to gate 1 and CV 1", () => expect([...jacks]).toEqual(expect.arrayContaining(["gate_1", "cv_1"])));

  // The accompaniment of cv-voice is on these two already.
  it.each([...jacks].filter((jack) => name !== "cv-voice" || !jack.endsWith("_1")))("answers %s", async (jack) => {
    const index = Number(jack.at(-1));
    const pulses = [0.35, 0.8, 1.25, 1.7, 2.15, 2.6].map((at) => gate(index, at, 400));
    const driven = await draft(name, jack.startsWith("gate") ? pulses : [cv(index, 2.5)]);
    untouched ??= draft(name, []);
    expect(contrast(await untouched, driven)).toBeGreaterThan(NOTICEABLE_DB);
    expect(peakLevel(driven)).toBeLessThan(CLIPPED_DBFS);
  });
});

it("takes no notice of a change of 2 dB in level", async () => {
  const take = await draft("default", []);
  expect(contrast(take, [take[0].map((sample) => sample * 1.26)])).toBeLessThan(NOTICEABLE_DB / 2);
});
