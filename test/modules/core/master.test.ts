import { expect, it } from "vitest";
import { decibels, slice, strongest } from "../../support/measure.js";
import { RATE, render } from "../../support/rack.js";

it.each([100, 392, 1000])("the master's DC blocker adds no sidebands of the block rate to %i Hz", async (frequency) => {
  const [left] = await render({
    modules: { osc: { type: "SineOsc", params: { frequency } }, out: { type: "Output" } },
    cables: [{ from: "osc.out", to: "out.in_l", attenuation: 0.4 }],
  });
  const image = RATE / 32 - frequency;
  const { amplitude } = strongest(slice(left, 0.5), { from: image - 10, to: image + 10 });
  expect(decibels(amplitude / 0.4)).toBeLessThan(-95);
});
