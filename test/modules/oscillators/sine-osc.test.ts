import { describe, expect, it } from "vitest";
import { cents, gap, strongest } from "../../support/measure.js";
import { render, solo } from "../../support/rack.js";
import { signal, sine } from "../../support/signals.js";

describe("SineOsc", () => {
  it.each([44100, 96000])("is a pure sine at ±1 at %i Hz", async (rate) => {
    const { out } = await solo("SineOsc", { params: { frequency: 997 }, rate });
    expect(gap(out, sine(1, 997, 1, rate))).toBeLessThan(2e-6);
  });

  it("keeps its phase when its frequency jumps", async () => {
    const { out } = await solo("SineOsc", { feeds: { frequency: signal(1, (_, i) => (i < 1001 ? 100 : 300)) } });
    const expected = signal(1, (t) => Math.sin(2 * Math.PI * (100 * t + 200 * Math.max(0, t - 1001 / 48000))));
    expect(gap(out, expected)).toBeLessThan(2e-6);
  });

  it("plays a note that is patched to its frequency, also through a utility", async () => {
    const modules = { q: { type: "Quantizer", params: { in: 57 } }, slew: { type: "Slew" }, osc: { type: "SineOsc" } };
    const cables = [
      { from: "q.out", to: "slew.in" },
      { from: "slew.out", to: "osc.frequency" },
    ];
    const [out] = await render({ modules, cables }, { taps: ["osc.out"] });
    expect(Math.abs(cents(strongest(out).hz, 220))).toBeLessThan(0.1);
  });
});
