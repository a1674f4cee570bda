import fs from "node:fs";
import { expect, it } from "vitest";
import { packageFile } from "../../../src/paths.js";
import { centroid, decibels, mean, peak, slice, strongest } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { signal, sine } from "../../support/signals.js";

const fold = async (params: object, input = sine(0.5, 200)) =>
  slice((await solo("Wavefolder", { params, feeds: { in: input }, seconds: 0.5 })).out, 0.25);
const levelAt = (samples: Float32Array, hz: number) =>
  decibels(strongest(samples, { from: hz - 10, to: hz + 10 }).amplitude);

it("gets brighter with more fold or a louder input, and no louder than full scale", async () => {
  const [plain, soft, folded] = [
    await fold({ fold: 0 }),
    await fold({ fold: 1 }, sine(0.5, 200, 0.2)),
    await fold({ fold: 1 }),
  ];
  expect(centroid(plain)).toBeLessThan(220);
  expect(centroid(folded)).toBeGreaterThan(Math.max(2000, 3 * centroid(soft)));
  expect(peak(folded)).toBeLessThan(1.05);
});

it("adds even harmonics only off centre, and no offset", async () => {
  const [centred, leaning] = [await fold({ symmetry: 0 }), await fold({ symmetry: 1 })];
  expect(levelAt(centred, 400)).toBeLessThan(-80);
  expect(levelAt(leaning, 400)).toBeGreaterThan(-20);
  expect(Math.abs(mean(leaning))).toBeLessThan(0.001);
});

it("aliases less than the same curve applied to each sample", async () => {
  const hz = 2300;
  const naive = signal(0.25, (seconds) => Math.sin(2 * Math.PI * 3.25 * Math.sin(2 * Math.PI * hz * seconds)));
  const aliasHz = 48000 - 19 * hz;
  expect(levelAt(await fold({ fold: 1 }, sine(0.5, hz)), aliasHz)).toBeLessThan(levelAt(naive, aliasHz) - 10);
});

it("is the module that the guide prints", () => {
  const read = (...parts: string[]) => fs.readFileSync(packageFile(...parts), "utf8");
  expect(read("docs", "writing-a-module.md")).toContain(read("modules", "effects", "wavefolder.ts"));
});
