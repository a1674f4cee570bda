// Each stated limit, from just inside and just outside, through the real command under a cap on memory and CPU time.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { DEFAULT_LIMITS, MEGABYTE } from "../../src/rack/limits.js";
import { ENV, GOLEM } from "../support/cli.js";
import { scratchFolder } from "../support/rack.js";
import { eventually, running } from "../support/running.js";

const { modules: MODULES, cables: CABLES, nesting: NESTING, pages: PAGES, pot_targets: TARGETS } = DEFAULT_LIMITS;
const BYTES = DEFAULT_LIMITS.preset_megabytes * MEGABYTE;
/** What the smallest Pi 4 has, of which the engine's memory takes a quarter. */
const CAP_KILOBYTES = 1024 * 1024;
/** Far more than any of these takes, and far less than work that grows with the square of a limit. */
const CAP_CPU_SECONDS = 15;

const times = <T>(count: number, make: (n: number) => T) => Array.from({ length: count }, (_, n) => make(n));
const bank = (count: number, type: string, more = {}) =>
  Object.fromEntries(times(count, (n) => [`m${n}`, { type, ...more }]));
const chain = (count: number) => ({
  modules: bank(count, "Attenuverter"),
  cables: times(count - 1, (n) => ({ from: `m${n}.out`, to: `m${n + 1}.in` })),
});
/** So many different pairs of modules. Each leads to one of the next few, and the last wrap round into loops. */
const ring = (count: number, port: string, more = {}) =>
  times(count, (n) => ({
    from: `m${n % MODULES}.out`,
    to: `m${(n + 1 + Math.floor(n / MODULES)) % MODULES}.${port}`,
    ...more,
  }));
const wildcards = (count: number) => ({
  modules: {
    ...bank(MODULES - count, "Gain"),
    ...Object.fromEntries(times(count, (n) => [`lfo${n}`, { type: "LFO" }])),
  },
  routings: times(count, (n) => ({ from: `lfo${n}.out`, to: "m*.gain", depth: 0.1 })),
});
function voices(count: number) {
  const rack = chain(count);
  const modules = { ...rack.modules, keys: { type: "MidiIn" } };
  return { ...rack, modules, voices: { all: { modules: Object.keys(modules), count: 64 } } };
}
const padded = (bytes: number) => JSON.stringify(chain(2)).padEnd(bytes);
const nested = (levels: number) => `{"modules": ${"[".repeat(levels - 1)}${"]".repeat(levels - 1)}}`;
const full = bank(MODULES, "Attenuverter");
const echoes = (count: number) => ({ modules: bank(count, "CloudsGranular", { config: { buffer_seconds: 30 } }) });

function write(preset: object | string) {
  const file = path.join(scratchFolder(), "rack.json");
  fs.writeFileSync(file, typeof preset === "string" ? preset : JSON.stringify(preset));
  return file;
}

function renderCapped(preset: object | string) {
  const file = write(preset);
  const capped = [
    "-c",
    `ulimit -d ${CAP_KILOBYTES} -t ${CAP_CPU_SECONDS} -c 0; exec "$@"`,
    "bash",
    process.execPath,
    GOLEM,
  ];
  const args = [...capped, "render", file, "--seconds", "0.1", "-o", `${file}.wav`];
  const { status, signal, stderr } = spawnSync("bash", args, { env: ENV, encoding: "utf8", maxBuffer: 1e8 });
  return { ending: signal ?? status, stderr: stderr.slice(0, 2000), lines: stderr.split("\n").length };
}

const OUTSIDE: [string, () => object | string, RegExp][] = [
  ["a file a byte over 4 MB", () => padded(BYTES + 1), /limits\.preset_megabytes/],
  ["65 levels", () => nested(NESTING + 1), /limits\.nesting/],
  ["4 MB of opening brackets", () => "[".repeat(BYTES), /limits\.nesting/],
  ["1,025 modules", () => chain(MODULES + 1), /limits\.modules/],
  ["100,000 modules", () => ({ modules: bank(100_000, "Gain") }), /limits\.modules/],
  ["8,193 cables", () => ({ modules: full, cables: ring(CABLES + 1, "in", { feedback: true }) }), /limits\.cables/],
  ["8,193 routings", () => ({ modules: full, routings: ring(CABLES + 1, "gain") }), /limits\.cables/],
  ["wildcards that come to 262,144 routings", () => wildcards(MODULES / 2), /limits\.cables/],
  ["more sound than the memory holds", () => echoes(200), /limits\.memory_megabytes/],
];

const INSIDE: [string, () => object | string][] = [
  [
    "8,192 wildcards that match one module each",
    () => ({ modules: full, routings: ring(CABLES, "gain").map(({ from, to }) => ({ from, to: `*${to}` })) }),
  ],
  [
    "the most pages and pot targets, in the wrong case",
    () => ({
      ...chain(MODULES),
      pages: times(PAGES, () => ({ pots: { 1: times(TARGETS / PAGES, () => ({ to: "M1000.gain" })) } })),
    }),
  ],
  [
    "a group that lists a module 100,000 times",
    () => ({ ...chain(MODULES), voices: { all: { modules: times(100_000, () => "M1000") } } }),
  ],
  ["a file of exactly 4 MB", () => padded(BYTES)],
  ["a chain of 1,024 utilities", () => chain(MODULES)],
  [
    "that chain listed from its end",
    () => ({ ...chain(MODULES), modules: Object.fromEntries(Object.entries(full).reverse()) }),
  ],
  ["8,192 feedback cables", () => ({ modules: full, cables: ring(CABLES, "in", { feedback: true }) })],
  ["8,192 routings in loops", () => ({ modules: full, routings: ring(CABLES, "gain") })],
  ["wildcards that come to 8,128 routings", () => wildcards(8)],
  ["64 voices of 1,000 modules", () => voices(999)],
];

it.each(INSIDE)("plays %s", (_, preset) => {
  const { ending, stderr } = renderCapped(preset());
  expect(ending, stderr).toBe(0);
});

describe("refuses in a few lines", () => {
  it.each<(typeof OUTSIDE)[number]>([
    ...OUTSIDE,
    ["64 levels, for what they hold", () => nested(NESTING), /"modules" should/],
    ["a loop of 8,192 cables", () => ({ modules: full, cables: ring(CABLES, "in") }), /loop/],
    [
      "8,192 cables from nowhere",
      () => ({ modules: full, cables: times(CABLES, (n) => ({ from: `x${n}.out`, to: "m0.in" })) }),
      /no module/,
    ],
    ["4 MB of cables that are numbers", () => `{"modules": {}, "cables": [${"0,".repeat(BYTES / 2 - 20)}]}`, /Item 1/],
    ["4 MB of pages", () => `{"modules": {}, "pages": [${"{},".repeat(BYTES / 3 - 20)}]}`, /limits\.pages/],
    ["4 MB of empty lists", () => `{"modules": {}, "pages": [${"[],".repeat(BYTES / 3 - 20)}]}`, /Item 1/],
    [
      "a wildcard of 4,000 stars",
      () => ({
        modules: { ["a".repeat(30)]: { type: "LFO" } },
        routings: [{ from: `${"a".repeat(30)}.out`, to: `${"*a".repeat(15)}${"*".repeat(4000)}b.rate` }],
      }),
      /rack\.json:1/,
    ],
    [
      "64 voices of 1,000 large modules",
      () => ({ ...voices(999), cables: [], modules: { ...bank(999, "PlaitsOscillator"), keys: { type: "MidiIn" } } }),
      /limits\.memory_megabytes/,
    ],
  ])("%s", (_, preset, cause) => {
    const { ending, stderr, lines } = renderCapped(preset());
    expect(ending, stderr).toBe(1);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(lines).toBeLessThan(50);
  });
});

it("plays on through every refusal", async () => {
  const { send, status } = await running(["default"]);
  for (const [, preset, cause] of OUTSIDE)
    await expect(send({ do: "load", preset: write(preset()) })).rejects.toThrow(cause);
  const { blocks } = await status();
  await eventually(async () => {
    const now = await status();
    expect([now.preset, now.blocks > blocks, now.peaks[0] > 0.001]).toEqual(["default", true, true]);
  });
  await send({ do: "load", preset: "minimal" });
  expect((await status()).preset).toBe("minimal");
});
