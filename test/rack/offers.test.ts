import { expect, test } from "vitest";
import { moduleLibrary } from "../../src/engine/catalog.js";
import { connect } from "../../src/rack/edits.js";
import { cableOffers } from "../../src/rack/offers.js";
import { readPreset } from "../../src/rack/preset.js";

const patch = readPreset(
  {
    modules: { clock: { type: "Clock" }, osc: { type: "SineOsc" }, amp: { type: "Gain" }, out: { type: "Output" } },
    cables: [
      { from: "osc.out", to: "amp.in" },
      { from: "amp.out", to: "out.in_l" },
    ],
  },
  moduleLibrary(),
);

test("tells good inputs from doubtful, looping, refused and taken ones", () => {
  const offers = new Map(cableOffers(patch, { module: "amp", port: "out" }, "output").map((o) => [o.to, o]));
  expect(offers.get("out.in_r")?.verdict).toBe("yes");
  expect(offers.get("clock.bpm")?.verdict).toBe("warn");
  expect(offers.get("osc.frequency")?.verdict).toBe("feedback");
  expect(offers.get("clock.reset")).toMatchObject({ verdict: "no", reason: expect.stringContaining("Comparator") });
  expect(offers.get("out.in_l")).toMatchObject({ verdict: "no", reason: expect.stringContaining("already") });
});

test("agrees with what connecting does, from either end", () => {
  const offers = [
    ...cableOffers(patch, { module: "clock", port: "out" }, "output"),
    ...cableOffers(patch, { module: "osc", port: "frequency" }, "input"),
  ];
  for (const { from, to, verdict } of offers) {
    const plain = expect(() => connect(patch, { from, to }));
    if (verdict === "yes" || verdict === "warn") plain.not.toThrow();
    else plain.toThrow();
    if (verdict === "feedback") expect(connect(patch, { from, to, feedback: true }).cables).toHaveLength(3);
  }
});
