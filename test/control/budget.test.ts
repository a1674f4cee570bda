import { expect, it } from "vitest";
import { loadWarning, watchBudget } from "../../src/control/budget.js";
import { moduleLibrary } from "../../src/engine/catalog.js";
import { gap } from "../support/measure.js";
import { pull, render, start } from "../support/rack.js";

const RACK = {
  modules: { osc: { type: "SineOsc" }, room: { type: "DattorroReverb" }, out: { type: "Output" } },
  cables: [
    { from: "osc.out", to: "room.in_l" },
    { from: "room.out_l", to: "out.in_l" },
  ],
};

it("measures every module and every type without disturbing the sound", async () => {
  const renderer = await start(RACK);
  watchBudget(renderer.instrument);
  // Each query measures at least one more type.
  const { modules, total, types } = moduleLibrary()
    .map(() => renderer.instrument.execute({ do: "loads" }))
    .at(-1);
  expect(Object.keys(modules)).toEqual(["osc", "room", "out"]);
  expect(total).toBeCloseTo(modules.osc + modules.room + modules.out, 9);
  expect(moduleLibrary().filter(({ type }) => !(types[type] > 0))).toEqual([]);
  expect(gap(pull(renderer, 0.1)[0], (await render(RACK, { seconds: 0.1 }))[0])).toBe(0);
});

it("warns while there is still room, and names the heaviest module", () => {
  const warning = (total: number) => loadWarning({ modules: { a: 0.1, b: total - 0.1 }, total });
  expect(warning(0.6)).toBeUndefined();
  expect(warning(0.75)).toMatch(/75 %.*little room left; "b"/);
  expect(warning(1.2)).toContain("will not fit");
});

it("adds advice to the answer of an edit, and not of a query", async () => {
  const { instrument } = await start(RACK);
  instrument.advise(() => "Careful.");
  expect(instrument.execute({ do: "add", type: "Gain" }).warnings).toEqual(["Careful."]);
  expect(instrument.execute({ do: "status" }).warnings).toBeUndefined();
});
