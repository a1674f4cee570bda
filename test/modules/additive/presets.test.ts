import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { packageFile } from "../../../src/paths.js";
import { decibels, peak, rises, rms, slice } from "../../support/measure.js";
import { render } from "../../support/rack.js";

const preset = (name) => JSON.parse(fs.readFileSync(packageFile("presets", `${name}.json`), "utf8"));

describe.each(["minimal", "voice", "ba-ba", "full-expression"])("the preset %s", (name) => {
  it("sounds by itself within two seconds, at the common loudness", async () => {
    const [left] = await render(preset(name), { seconds: 20 });
    expect(decibels(rms(slice(left, 0, 2)))).toBeGreaterThan(-30);
    expect(Math.abs(decibels(rms(left)) + 20)).toBeLessThan(2);
    expect(decibels(peak(left))).toBeLessThan(-3);
  });

  it("is clocked by gate 1 and transposed by CV 1", async () => {
    const gates = [0.1, 0.2, 0.3, 0.4].map((at) => ({ at, do: "gate", index: 1, ms: 5 }));
    const take = (volts) =>
      render(preset(name), {
        seconds: 0.5,
        taps: ["clock.out", "scale.out"],
        score: [{ at: 0, do: "cv", index: 1, volts }, ...gates],
      });
    const [[clock, low], [, high]] = [await take(0), await take(1)];
    expect(rises(clock).map((sample) => Math.round(sample / 4800))).toEqual([0, 1, 2, 3, 4]);
    expect(high[23000] - low[23000]).toBe(12);
  });
});

it("ba-ba closes the mouth as a note starts, and opens it to the vowel within a tenth of a second", async () => {
  const [attacks, f1] = await render(preset("ba-ba"), { taps: ["note.attack_trigger", "lips.current_value"] });
  const syllable = f1.subarray(rises(attacks)[0]);
  expect(Math.min(...slice(syllable, 0, 0.04))).toBeLessThan(350);
  expect(syllable[4800]).toBeGreaterThan(700);
});

it("full-expression glides between notes, and breathes more as one fades", async () => {
  const taps = ["glide.eased_value", "note.release_trigger", "sigh.envelope_value"];
  const [pitch, releases, breath] = await render(preset("full-expression"), { seconds: 8, taps });
  expect(peak(pitch.subarray(1).map((note, i) => note - pitch[i]))).toBeLessThan(0.02);
  expect(new Set(pitch.map(Math.round)).size).toBeGreaterThan(3);
  const released = rises(releases)[0];
  expect(breath[released + 24000]).toBeGreaterThan(10 * breath[released]);
});
