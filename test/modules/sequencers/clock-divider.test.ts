import { describe, expect, it } from "vitest";
import { rises } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { clock, pulses } from "../../support/signals.js";

const DIVISORS = Array.from({ length: 15 }, (_, n) => n + 2);
const divide = (feeds, params = {}) => solo("ClockDivider", { feeds, params, seconds: 0.5 });

describe("ClockDivider", () => {
  it("fires every division on the first pulse, and then one pulse in so many", async () => {
    const input = clock(0.5, 101, { first: 13 });
    const out = await divide({ in: input });
    for (const by of DIVISORS) expect(rises(out[`div${by}`])).toEqual(rises(input).filter((_, n) => n % by === 0));
  });

  it("fires nothing on a reset, and everything on the pulse after it", async () => {
    const out = await divide({ in: clock(0.5, 1000), reset: pulses(0.5, [4500]) });
    for (const by of DIVISORS) {
      const after = rises(out[`div${by}`]).filter((at) => at > 4000);
      expect(after.slice(0, 2)).toEqual([5000, 5000 + 1000 * by]);
    }
  });

  it.each([-47, -1, 0, 1, 33, 47])("counts a pulse as the first when the reset is %i samples off", async (offset) => {
    const out = await divide({ in: clock(0.5, 1000), reset: pulses(0.5, [6000 + offset]) });
    for (const by of DIVISORS) {
      const [first, second] = rises(out[`div${by}`]).filter((at) => at > 5500);
      expect(first).toBe(6 % by === 0 ? 6000 : 6000 + Math.max(0, offset));
      expect(second).toBe(6000 + 1000 * by);
    }
  });

  it.each([1, 3, 7, 16])("multiplies by %i, evenly, and stops with the clock", async (multiplier) => {
    const { mult } = await divide({ in: pulses(0.5, [0, 2003, 4006, 6009]) }, { multiplier });
    const even = Array.from({ length: 3 * multiplier }, (_, n) => Math.round(2003 * (1 + n / multiplier)));
    expect(rises(mult)).toEqual([0, ...even]);
  });

  it("keeps its tempo over a pause", async () => {
    const { mult } = await divide({ in: pulses(0.5, [0, 1000, 2000, 12000, 13000]) });
    expect(rises(mult).slice(5)).toEqual([12000, 12500, 13000, 13500]);
  });
});
