import fs from "node:fs";
import { Ajv } from "ajv";
import { expect, it } from "vitest";
import { generatedFiles } from "../../src/build/generated.js";
import { PresetStore } from "../../src/control/files/preset-store.js";
import { packageFile } from "../../src/paths.js";
import { JsonDocument } from "../../src/rack/document.js";
import { DEFAULT_LIMITS } from "../../src/rack/limits.js";
import { writePreset } from "../../src/rack/preset.js";

const files = generatedFiles();

it.each(Object.keys(files))("%s is what `npm run docs` writes", (file) => {
  expect(fs.readFileSync(packageFile(file), "utf8") === files[file]).toBe(true);
});

const validate = new Ajv({ strict: false }).compile(JSON.parse(files["presets/schema/preset.schema.json"]));

it("the schema takes every factory preset, as shipped and as saved", () => {
  const store = new PresetStore("/nonexistent", DEFAULT_LIMITS);
  for (const { file } of store.list()) {
    for (const preset of [
      new JsonDocument(fs.readFileSync(file), file).value,
      writePreset(store.openFile(file).patch),
    ]) {
      expect(validate(preset) || validate.errors, file).toBe(true);
    }
  }
});

it.each([
  { modules: { a: { type: "Nothing" } } },
  { modules: { a: { type: "Clock", params: { tempo: 90 } } } },
  { modules: { a: { type: "Clock", params: { bpm: 9000 } } } },
  { modules: { a: { type: "LFO", params: { shape: "wobble" } } } },
  { modules: {}, cables: [{ from: "a.out", to: "b.in", function: "divide" }] },
  { cables: [] },
])("the schema refuses %j", (preset) => {
  expect(validate(preset)).toBe(false);
});
