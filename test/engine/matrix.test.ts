import { describe, expect, it } from "vitest";
import { gap, slice, steepest } from "../support/measure.js";
import { pull, render, start } from "../support/rack.js";
import { signal } from "../support/signals.js";

const gain = (params = {}) => ({ type: "Gain", params });

/** Where routings from constant sources take an input. */
async function moved(type: string, port: string, base: number, ...routings) {
  const sources = routings.map(({ source }, i) => [`source${i}`, gain({ in: source })]);
  const renderer = await start({
    modules: { target: { type, params: { [port]: base } }, ...Object.fromEntries(sources) },
    routings: routings.map(({ source: _, ...routing }, i) => ({
      from: `source${i}.out`,
      to: `target.${port}`,
      ...routing,
    })),
  });
  pull(renderer, 0.01);
  expect(renderer.instrument.snapshot().modules.get("target")?.params[port]).toBe(base);
  return renderer.instrument.engine.valueAt({ module: "target", port }, "input");
}

describe("from a base of 70 %", () => {
  it.each([
    [0.9, [{ source: 1, depth: 0.2 }]],
    [0.2, [{ source: -1, depth: 0.5 }]],
    [1, [{ source: 1, depth: 0.5 }]],
    [0, [{ source: -1, depth: 1, bounded: true }]],
    [0.35, [{ source: -1, depth: 0.5, bounded: true }]],
    [0.85, [{ source: 1, depth: 0.5, bounded: true }]],
    [0.175, [{ source: 0.25, depth: 1, mode: "scale" }]],
    [0.35, [{ source: 0, depth: 0.5, mode: "scale" }]],
    [0.7 - 1 / 9, [{ source: -0.5, depth: 1, curve: 1 }]],
    [0.7 + 0.8 / 9, [{ source: 0.5, depth: 0.1, curve: -1 }]],
    [
      0.4,
      [
        { source: 0.5, mode: "scale" },
        { source: 1, depth: 0.4 },
        { source: 1, depth: -0.3 },
      ],
    ],
  ])("it goes to %d with %j, and the base stays", async (expected, routings) => {
    expect(await moved("DattorroReverb", "mix", 0.7, ...routings)).toBeCloseTo(expected, 5);
  });
});

it("depth runs along the taper, so a third of 20 Hz to 20 kHz is a decade", async () => {
  expect(await moved("RipplesSvf", "base_cutoff", 200, { source: 1, depth: 1 / 3 })).toBeCloseTo(2000, 1);
});

it("a stepped target takes whole steps", async () => {
  expect(await moved("Quantizer", "root", 0, { source: 1, depth: 0.4 })).toBe(4);
});

it("a wildcard reaches every module that matches, those added later too", async () => {
  const preset = {
    modules: { source: gain({ in: 1 }), layer_a: gain(), other: gain() },
    routings: [{ from: "source.out", to: "layer_*.in", depth: 0.25 }],
  };
  const renderer = await start(preset);
  renderer.instrument.execute({ do: "add", id: "layer_b", type: "Gain" });
  pull(renderer, 0.1);
  const values = ["layer_a", "layer_b", "other"].map((module) =>
    renderer.instrument.engine.valueAt({ module, port: "in" }, "input"),
  );
  expect(values).toEqual([0.5, 0.5, 0]);
});

it("is ramped between blocks, and a deleted routing leaves nothing behind", async () => {
  const ends = { from: "source.out", to: "target.in" };
  const preset = { modules: { source: gain(), target: gain({ in: 0.25 }) }, routings: [{ ...ends, depth: 0.25 }] };
  const feeds = { "source.in": signal(1, (t) => Math.cos(2 * Math.PI * 10 * t)) };
  const [out] = await render(preset, { taps: ["target.out"], feeds, score: [{ at: 0.5, do: "unroute", ...ends }] });
  expect(steepest(out)).toBeLessThan(0.001);
  expect(
    gap(
      slice(out, 0.53),
      signal(1, () => 0.25),
    ),
  ).toBe(0);
});

it("two modules may modulate each other", async () => {
  const modules = { a: gain({ in: 0.1 }), b: gain() };
  const routings = [
    { from: "a.out", to: "b.in", depth: 0.25 },
    { from: "b.out", to: "a.in", depth: 0.25 },
  ];
  const [a] = await render({ modules, routings }, { taps: ["a.out"], seconds: 0.1 });
  expect(a.at(-1)).toBeCloseTo(0.1 / 0.75, 5);
});
