import fs from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { openPreset, PresetStore } from "../../src/control/files/preset-store.js";
import type { Renderer } from "../../src/control/render.js";
import { readScore } from "../../src/control/score.js";
import { moduleLibrary } from "../../src/engine/catalog.js";
import { JsonDocument } from "../../src/rack/document.js";
import { DEFAULT_LIMITS } from "../../src/rack/limits.js";
import { writePreset } from "../../src/rack/preset.js";
import { formatValue, readValue } from "../../src/rack/values.js";
import { patchOf, scratchFolder, start } from "../support/rack.js";
import { COMMANDS, PRESET } from "./examples.js";
import { accepts, fuzz } from "./fuzz.js";
import { oddNumber, oddText, spoiledJson, spoiledValue } from "./spoil.js";

/** Whatever was accepted must play, and must be a preset that can be saved and read again. */
function expectSound(renderer: Renderer) {
  expect(renderer.next(256).every((samples) => samples.every(Number.isFinite))).toBe(true);
  const saved = writePreset(renderer.instrument.snapshot());
  expect(() => patchOf(JSON.parse(JSON.stringify(saved)))).not.toThrow();
}

const factory = new PresetStore("/nonexistent", DEFAULT_LIMITS).list();

it.each([
  ["a preset with a little of everything", [PRESET], 250],
  ["the factory's presets", factory.map(({ file }) => new JsonDocument(fs.readFileSync(file), file).value), 50],
])("plays or refuses what is made of %s", async (_, examples, runs) => {
  const folder = scratchFolder();
  const renderer = await start({ modules: {} }, { folder });
  const play = (file: Buffer) => {
    renderer.instrument.load(openPreset(new JsonDocument(file, "fuzz.json"), "fuzz", DEFAULT_LIMITS, folder));
    while (renderer.instrument.engine.pump()) renderer.next(256);
    expectSound(renderer);
  };
  fuzz(spoiledJson(examples), play, runs);
});

it("reads a value within its range, or refuses it", () => {
  const specs = moduleLibrary().flatMap(({ inputs }) => inputs.filter(({ type, open }) => type === "cv" && !open));
  const units = fc.constantFrom("", " Hz", "kHz", " ms", "s", "%", " dB", " st", "e", "e400", ",5");
  const written = fc.oneof(
    oddText,
    oddNumber,
    fc.boolean(),
    fc.stringMatching(/^[A-Ha-h][#b]{0,2}-?\d{0,3}$/),
    fc.tuple(oddNumber, units).map((parts) => parts.join("")),
  );
  const read = ([spec, text]) => {
    const value = readValue(spec, text);
    expect(value >= spec.min && value <= spec.max).toBe(true);
    expect(formatValue(spec, value)).not.toMatch(/NaN|Infinity|undefined/);
  };
  fuzz(fc.tuple(fc.constantFrom(...specs), written), read, 1000);
});

it("carries out a command, or refuses it and changes nothing", async () => {
  const renderer = await start(PRESET, { folder: scratchFolder() });
  const { instrument } = renderer;
  const { patch } = instrument;
  const carryOut = (commands: unknown[]) => {
    instrument.execute({ do: "settings", changes: { limits: DEFAULT_LIMITS } });
    instrument.load({ patch }, { replace: false });
    for (const command of commands) {
      const before = instrument.patch;
      try {
        instrument.execute(command);
      } catch (error) {
        expect(instrument.patch).toBe(before);
        throw error;
      }
      expectSound(renderer);
    }
  };
  fuzz(fc.array(spoiledValue(COMMANDS), { minLength: 1, maxLength: 4 }), carryOut, 300);
});

it("reads a score, or refuses it", async () => {
  const folder = scratchFolder();
  const { instrument } = await start(PRESET, { folder });
  const scores = COMMANDS.map((command, at) => [
    { at, ...command },
    { at: 0.5, do: "status" },
  ]);
  fuzz(spoiledJson(scores), (file) => {
    for (const cue of readScore(new JsonDocument(file, "score.json"), instrument, folder)) {
      expect(cue.at).toBeGreaterThanOrEqual(0);
      accepts(cue.run);
    }
  });
});
